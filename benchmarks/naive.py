"""Algorithm 1 without incremental state, as a baseline."""

from collections.abc import Callable

from greedyscope import Network

# Each node in the order in which it was reached, with its parent and the cost of the line to it.
_Tree = list[tuple[str, str, float]]


def naive_marginal(network: Network, f: Callable[[_Tree, dict[str, float]], float]) -> set[str]:
    """The lines closed by computing f(S ∪ {e}) afresh for each candidate e."""
    demand = {node.id: node.demand for node in network.nodes}
    (source,) = (node.id for node in network.nodes if node.slack)
    tree: _Tree = []
    reached, closed = {source}, set()
    while len(reached) < len(demand):
        candidates = {
            line.id: (head, tail, line.cost)
            for line in network.lines
            if (line.from_ in reached) != (line.to in reached)
            for tail, head in ((line.from_, line.to), (line.to, line.from_))
            if tail in reached
        }
        best = min(candidates, key=lambda line: f([*tree, candidates[line]], demand))
        tree.append(candidates[best])
        reached.add(candidates[best][0])
        closed.add(best)
    return closed


def f_of_a_set(lines: _Tree, demand: dict[str, float]) -> float:
    """As the paper has it, from the set of lines alone: find the tree, then its flows."""
    around: dict[str, list[tuple[str, float]]] = {}
    for u, v, cost in lines:
        around.setdefault(u, []).append((v, cost))
        around.setdefault(v, []).append((u, cost))
    source = lines[0][1]
    tree = [(node, source, cost) for node, cost in around[source]]
    for node, parent, _ in tree:
        tree += [(child, node, cost) for child, cost in around[node] if child != parent]
    return f_of_an_order(tree, demand)


def f_of_an_order(tree: _Tree, demand: dict[str, float]) -> float:
    """The least that a recomputation can do: one pass over a tree that is kept in order."""
    below, total = dict(demand), 0.0
    for node, parent, cost in reversed(tree):
        flow = below[node]
        below[parent] += flow
        total += cost * flow * flow
    return total
