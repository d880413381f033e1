"""Every public file, from its bytes to the end of a run."""

import networkx as nx
import pytest

import greedyscope
from greedyscope.network.summary import summarize
from tests.public_files import EXPECTED, FOLDER, entries, needs_public_files


def load(name):
    return greedyscope.read(*(FOLDER / path for path in EXPECTED[name]["files"]))


@pytest.mark.parametrize("name", entries())
def test_a_public_file_gives_its_figures_and_runs(name):
    expected, network = EXPECTED[name], load(name)
    demand = sum(node.demand for node in network.nodes)
    assert demand == pytest.approx(expected["demand_kw"], abs=0.01)
    # The index does not count pandapower's switches between two buses among the open lines.
    lines = [line for line in network.lines if not line.id.startswith("switch ")]
    assert sum(line.open for line in lines) == expected["open_lines"]
    graph = nx.MultiGraph((line.from_, line.to) for line in network.lines)
    loops = len(graph.edges) - len(graph) + nx.number_connected_components(graph)
    if "loops_with_every_line_closed" in expected:
        assert loops == expected["loops_with_every_line_closed"]
        # The index keeps the slacks apart. Merged, each further one closes a loop.
        assert summarize(network).loops == loops + max(sum(n.slack for n in network.nodes) - 1, 0)
    # The middle of a three-winding transformer is a node, but not one of the file's buses.
    assert sum(not node.id.startswith("trafo3w ") for node in network.nodes) == expected["buses"]
    if "lines" in expected:
        assert len(network.lines) == expected["lines"]

    end = greedyscope.solve(network, rewire=False)
    assert end.status in ("feasible", "overloaded")
    closed = set(end.closed)
    assert nx.is_forest(nx.MultiGraph((k.from_, k.to) for k in network.lines if k.id in closed))
    assert end.cost >= end.lower_bound * (1 - 1e-9)


@needs_public_files
@pytest.mark.parametrize(
    "name", [n for n in EXPECTED if {"optimum_kw", "optimum_open"} <= {*EXPECTED[n]}]
)
def test_the_proved_optimum_costs_its_known_kw(name):
    document = load(name).to_document()
    document["lines"] = [
        k for k in document["lines"] if k["id"] not in EXPECTED[name]["optimum_open"]
    ]
    assert greedyscope.solve(document).cost == pytest.approx(EXPECTED[name]["optimum_kw"], abs=1e-4)


@needs_public_files
@pytest.mark.parametrize(
    "name", ["pandapower/case33bw.json", "pandapower/old_v2.0.1_case33bw.json"]
)
def test_the_33_bus_feeder_runs_alike_from_matpower_and_pandapower(name):
    def steps(network, first):
        """MATPOWER counts buses and lines from 1, and pandapower from 0."""
        return [
            (step.phase, int(step.selected.line) - first, int(step.selected.to) - first, step.cost)
            for step in greedyscope.run(network)
            if isinstance(step, greedyscope.Step)
        ]

    from_matpower = steps(load("matpower/case33bw.m"), first=1)
    assert len(from_matpower) == 32
    assert steps(load(name), first=0) == [pytest.approx(step) for step in from_matpower]
