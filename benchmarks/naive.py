"""Algorithm 1 without incremental state, as a baseline."""

from greedyscope import Network

# Each node in the order in which it was reached, with its parent and the cost of the line to it.
_Tree = list[tuple[str, str, float]]


def naive_marginal(network: Network) -> set[str]:
    """The lines closed by computing f(S ∪ {e}) afresh, in one pass, for each candidate e."""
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
        best = min(candidates, key=lambda line: _cost([*tree, candidates[line]], demand))
        tree.append(candidates[best])
        reached.add(candidates[best][0])
        closed.add(best)
    return closed


def _cost(tree: _Tree, demand: dict[str, float]) -> float:
    below, total = dict(demand), 0.0
    for node, parent, cost in reversed(tree):
        flow = below[node]
        below[parent] += flow
        total += cost * flow * flow
    return total
