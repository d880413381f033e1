"""The model again, slowly and in exact fractions, sharing no code with the engine."""

from fractions import Fraction
from itertools import combinations

import networkx as nx


class Problem:
    """A connected document, with its slacks merged or its supplies scaled."""

    def __init__(self, document):
        nodes = document["nodes"]
        slacks = [node["id"] for node in nodes if node.get("slack")]
        self.merged = {n["id"]: slacks[0] if n.get("slack") else n["id"] for n in nodes}
        supply = {n["id"]: Fraction(n.get("supply", 0)) for n in nodes if not n.get("slack")}
        demand = {n["id"]: Fraction(n.get("demand", 0)) for n in nodes if not n.get("slack")}
        factor = 1 if slacks else sum(demand.values()) / sum(supply.values())
        own = {name: supply[name] * factor - demand[name] for name in supply}
        self.values = {name: own.get(name, -sum(own.values())) for name in self.merged.values()}
        self.lines = {
            line["id"]: line
            for line in document["lines"]
            if self.merged[line["from"]] != self.merged[line["to"]]
        }
        self.fixed = [name for name, line in self.lines.items() if line.get("fixed")]

    def ends(self, line):
        return self.merged[self.lines[line]["from"]], self.merged[self.lines[line]["to"]]

    def graph(self, lines):
        graph = nx.MultiGraph()
        graph.add_nodes_from(self.values)
        graph.add_edges_from((*self.ends(line), line) for line in lines)
        return graph

    def kirchhoff(self, lines):
        """A line carries the sum of the values on its `from` side."""
        flows = {}
        for line in lines:
            rest = self.graph(other for other in lines if other != line)
            side = nx.node_connected_component(rest, self.ends(line)[0])
            flows[line] = sum(self.values[node] for node in side)
        return flows

    def cost(self, flows):
        return sum(Fraction(self.lines[line]["cost"]) * x * x for line, x in flows.items())

    def over(self, flows):
        limits = {line: self.lines[line].get("capacity") for line in flows}
        return [k for k, x in flows.items() if limits[k] is not None and abs(x) > limits[k]]

    def bases(self):
        free = [line for line in self.lines if line not in self.fixed]
        for lines in combinations(free, len(self.values) - 1 - len(self.fixed)):
            if nx.is_connected(self.graph([*lines, *self.fixed])):
                yield frozenset([*lines, *self.fixed])

    def feasible_bases(self):
        return [basis for basis in self.bases() if not self.over(self.kirchhoff(basis))]


class Growth:
    """Algorithm 1 on some lines and values. An arc is (line, tail, head)."""

    def __init__(self, problem, lines, values):
        self.problem, self.lines, self.values = problem, lines, dict(values)
        self.roots = [node for node in values if values[node] > 0] or [next(iter(values))]
        self.flows = {}
        self.reached_by = {root: [] for root in self.roots}

    def tree(self, node):
        return nx.node_connected_component(self.problem.graph(self.flows), node)

    def balance(self, node):
        return sum(self.values[other] for other in self.tree(node))

    def rooted(self, node):
        return not self.tree(node).isdisjoint(self.roots)

    def admissible(self):
        arcs = [
            (k, *ends[::way])
            for k in self.lines
            for ends in [self.problem.ends(k)]
            for way in (1, -1)
        ]
        return [arc for arc in arcs if self.rooted(arc[1]) and arc[2] not in self.tree(arc[1])]

    def amount(self, arc):
        tail, head = self.balance(arc[1]), self.balance(arc[2])
        return 0 if tail * head >= 0 else min(abs(tail), abs(head)) * (1 if tail > 0 else -1)

    def after(self, arc):
        """The flows and the values with this arc closed."""
        line, tail, head = arc
        amount, values = self.amount(arc), dict(self.values)
        flows = {**self.flows, line: amount if self.problem.ends(line)[0] == tail else -amount}
        graph, order = self.problem.graph(self.flows), list(values)
        for entry, sign in ((tail, 1 if amount > 0 else -1), (head, -1 if amount > 0 else 1)):
            paths = {
                node: next(nx.all_simple_edge_paths(graph, node, entry))
                for node in self.tree(entry)
            }
            far = {
                node: sum(Fraction(self.problem.lines[k]["cost"]) for *_, k in path)
                for node, path in paths.items()
            }
            left = abs(amount)
            for node in sorted(paths, key=lambda node, far=far: (far[node], order.index(node))):
                part = min(left, max(sign * values[node], 0))
                left, values[node] = left - part, values[node] - sign * part
                for start, _, k in paths[node]:
                    flows[k] += sign * part * (1 if self.problem.ends(k)[0] == start else -1)
        return flows, values

    def marginal(self, arc):
        return self.problem.cost(self.after(arc)[0]) - self.problem.cost(self.flows)

    def idle(self, arc):
        return not (self.amount(arc) > 0 or (self.balance(arc[1]) > 0 and not self.rooted(arc[2])))

    def overloads(self, arc):
        flows = self.after(arc)[0]
        return bool(
            self.problem.over({k: x for k, x in flows.items() if x != self.flows.get(k, 0)})
        )

    def pendant(self, arc):
        if self.rooted(arc[2]):
            return False
        graph = self.problem.graph(self.lines)
        unrooted = graph.subgraph(node for node in self.values if not self.rooted(node))
        sink = nx.node_connected_component(unrooted, arc[2])
        return len({frozenset(self.tree(node)) for node in nx.node_boundary(graph, sink)}) == 1

    def sampler(self, arc):
        tiers = self.idle(arc), self.overloads(arc), not self.pendant(arc)
        if self.idle(arc):
            return *tiers, self.marginal(arc)
        h = self.problem.cost({line: self.flows[line] for line in self.reached_by[arc[1]]})
        below = Fraction(self.problem.lines[arc[0]]["cost"]) * min(self.balance(arc[2]), 0) ** 2 + h
        return *tiers, -self.balance(arc[1]) / below if below else -float("inf")

    def close(self, arc):
        self.flows, self.values = self.after(arc)
        if arc[1] in self.reached_by:
            self.reached_by.setdefault(arc[2], [*self.reached_by[arc[1]], arc[0]])


def islands(problem):
    """FORWARD's (lines, values), straight from the definitions."""
    graph, values = problem.graph(problem.lines), dict(problem.values)
    while leaves := [node for node, degree in graph.degree if degree == 1]:
        values[next(iter(graph[leaves[0]]))] += values.pop(leaves[0])
        graph.remove_node(leaves[0])
    cuts = [node for node in nx.articulation_points(nx.Graph(graph)) if values[node] > 0]

    def side(line, cut):
        end = next(end for end in problem.ends(line) if end != cut)
        return frozenset(nx.node_connected_component(graph.subgraph(set(graph) - {cut}), end))

    groups = {}
    for line in problem.lines:
        if all(end in graph for end in problem.ends(line)):
            groups.setdefault(tuple(side(line, cut) for cut in cuts), []).append(line)
    for sides, lines in groups.items():
        shares = {
            cut: -sum(values[n] for n in nodes) for cut, nodes in zip(cuts, sides, strict=True)
        }
        inside = {end for line in lines for end in problem.ends(line)}
        yield lines, {node: shares.get(node, values[node]) for node in values if node in inside}


def greedy_steps(document, oracle, selector):
    """(candidates, selected, Δ) of each greedy step. Fixed lines only go with `marginal`."""
    problem = Problem(document)
    witnesses = problem.feasible_bases() if oracle == "exact" else None
    stages = islands(problem) if oracle == "forward" else [(list(problem.lines), problem.values)]
    for lines, values in stages:
        growth = Growth(problem, lines, values)
        for line in problem.fixed:
            growth.close((line, *problem.ends(line)))
        while len(growth.flows) < len(values) - 1:
            arcs = growth.admissible()
            if oracle == "myopic":
                useful = [arc for arc in arcs if not growth.idle(arc)] or arcs
                arcs = [arc for arc in useful if not growth.overloads(arc)]
            if oracle == "exact":
                arcs = [a for a in arcs if any({a[0], *growth.flows} <= w for w in witnesses)]
            if not arcs:
                yield [], None, 0
                return
            key = getattr(growth, selector)
            arc = min(arcs, key=lambda arc, g=growth, key=key: (key(arc), g.amount(arc) < 0))
            yield arcs, arc, growth.marginal(arc)
            growth.close(arc)
