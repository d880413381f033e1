"""An oracle that keeps every node's voltage drop within a limit.

    greedyscope serve --oracle-file docs/examples/voltage_drop.py

In a power file a line's cost is C = R / (1000·kV²) and its flow x is in kW, so C·x is the
fraction of the voltage lost along it, to first order and without reactive power.
"""

from collections import defaultdict
from collections.abc import Mapping

import greedyscope
from greedyscope import ArcView, State, Verdict

LIMIT = 0.04


@greedyscope.oracle
def voltage_drop(state: State, arc: ArcView) -> Verdict:
    """Refuses an arc that would take some node's voltage drop past the limit."""
    node, (drop, path) = max(drops(state, arc.flows_after).items(), key=lambda item: item[1][0])
    reason = f"With it closed, the largest drop is {drop:.2%}, at node {node}"
    if drop > LIMIT:
        return Verdict(False, f"{reason}: over the limit of {LIMIT:.1%}.", "voltage", path)
    return Verdict(True, f"{reason}.")


@greedyscope.selector
def least_drop(state: State, arc: ArcView) -> float:
    """Takes the arc whose head would have the smallest voltage drop."""
    return drops(state, arc.flows_after)[arc.head][0]


def drops(state: State, flows: Mapping[str, float]) -> dict[str, tuple[float, list[str]]]:
    """Each supplied node's drop, and the lines that lead to it from its source.

    New flow lowers every node that shares a line with its path, so the head alone is not enough.
    """
    around = defaultdict(list)
    for name, flow in flows.items():
        line = state.lines[name]
        around[line.from_].append((line.to, name, line.cost * flow))
        around[line.to].append((line.from_, name, -line.cost * flow))

    # The substations hold their voltage first, then any generator that is not tied to one.
    nodes = state.nodes.values()
    sources = [n.id for n in nodes if n.slack] + [n.id for n in nodes if n.supply > n.demand]
    found: dict[str, tuple[float, list[str]]] = {}
    for source in sources:
        queue: list[tuple[str, float, list[str]]] = [(source, 0.0, [])]
        for node, drop, path in queue:
            if node not in found:
                found[node] = drop, path
                queue += [(far, drop + fall, [*path, name]) for far, name, fall in around[node]]
    return found
