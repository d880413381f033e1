import hashlib
import json

import networkx as nx
import pytest
from pydantic import ValidationError

from benchmarks.networks import deep_feeder
from greedyscope.api import solve
from greedyscope.network.generators import Recipe, generate
from greedyscope.network.problem import balance
from greedyscope.network.validation import parse_network
from tests.network.test_layout import Drawing

KINDS = ["small-world", "grid", "ring", "feeder"]


def graph_of(lines):
    return nx.Graph((line.from_, line.to, {"line": line}) for line in lines)


def fits(network, tree):
    """Each line carries the net demand on its side away from the substation."""
    need = {node.id: node.demand - node.supply for node in network.nodes}
    for parent, child in reversed(list(nx.bfs_edges(tree, "1"))):
        if abs(need[child]) > tree[parent][child]["line"].capacity:
            return False
        need[parent] += need[child]
    return True


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("nodes", [3, 4, 5, 7, 12, 31, 200])
def test_a_recipe_is_followed(kind, nodes):
    for seed, sources in enumerate([1, 2, nodes // 2, nodes - 1]):
        recipe = Recipe(kind=kind, nodes=nodes, sources=sources, seed=seed, tightness=seed / 3)
        network = generate(recipe)
        graph = graph_of(network.lines)
        assert parse_network(network.to_document()) == network
        assert len(network.nodes) == len(graph) == nodes
        assert nx.is_connected(graph)
        assert graph.number_of_edges() == len(network.lines)
        assert sum(value > 0 for value in balance(network).values) == sources
        assert {line.capacity is None for line in network.lines} == {seed == 0}
        assert f"seed {seed}" in network.name


@pytest.mark.parametrize(("nodes", "density", "lines"), [(40, 1, 40), (40, 2.5, 100), (5, 5, 10)])
def test_density_sets_the_number_of_lines(nodes, density, lines):
    assert len(generate(Recipe(kind="small-world", nodes=nodes, density=density)).lines) == lines


def test_a_feeder_is_a_tree_with_the_open_ties_asked_for():
    for nodes in range(3, 60):
        for ties in (0, nodes // 6, nodes // 2):
            lines = generate(Recipe(nodes=nodes, ties=ties, seed=nodes + ties)).lines
            assert sum(line.open for line in lines) == ties
            assert nx.is_tree(graph_of(line for line in lines if not line.open))


@pytest.mark.parametrize("kind", ["grid", "ring", "feeder"])
def test_coordinates_give_short_lines_that_do_not_cross(kind):
    network = generate(Recipe(kind=kind, nodes=70))
    drawing = Drawing(network)
    assert drawing.places == [(node.x, node.y) for node in network.nodes]
    assert drawing.crossings() == 0
    assert max(abs(a - b) for a, b in drawing.lines) < 1.5


@pytest.mark.parametrize("kind", KINDS)
def test_at_the_tightest_some_tree_fits_and_the_cheapest_lines_seldom_do(kind):
    cheapest_fits = 0
    for seed in range(12):
        recipe = Recipe(kind=kind, nodes=9, sources=1 + seed % 3, seed=seed, ties=3, tightness=1)
        network = generate(recipe)
        graph = graph_of(network.lines)
        nx.set_edge_attributes(graph, {(k.from_, k.to): k.cost for k in network.lines}, "weight")
        assert any(fits(network, tree) for tree in nx.SpanningTreeIterator(graph))
        cheapest_fits += fits(network, nx.minimum_spanning_tree(graph))
    assert cheapest_fits <= 4


@pytest.mark.parametrize("kind", KINDS)
def test_tight_capacities_rule_out_what_greedy_would_have_built(kind):
    ruled_out = 0
    for seed in range(10):
        closed = solve(generate(Recipe(kind=kind, seed=seed))).closed
        tight = generate(Recipe(kind=kind, seed=seed, tightness=0.8))
        ruled_out += not fits(tight, graph_of(line for line in tight.lines if line.id in closed))
    assert ruled_out >= 8


def test_tightness_only_lowers_capacities():
    loose, tight = (generate(Recipe(kind="grid", tightness=t)) for t in (0.3, 0.8))
    assert loose.nodes == tight.nodes
    for wide, narrow in zip(loose.lines, tight.lines, strict=True):
        assert narrow.capacity <= wide.capacity
        assert narrow.model_copy(update={"capacity": wide.capacity}) == wide


@pytest.mark.parametrize(
    ("kind", "digest"),
    [
        ("small-world", "3153ca1fa059"),
        ("grid", "c736b7fdf468"),
        ("ring", "c167c2f601e9"),
        ("feeder", "6799fb9a050e"),
    ],
)
def test_a_seed_gives_the_same_network_for_ever(kind, digest):
    document = generate(Recipe(kind=kind, nodes=50, sources=3, seed=7, tightness=0.6)).to_document()
    text = json.dumps([document["nodes"], document["lines"]])
    assert hashlib.sha256(text.encode()).hexdigest()[:12] == digest


@pytest.mark.parametrize(
    ("fields", "complaint"),
    [
        ({"nodes": 5, "sources": 5}, "room for 4 sources"),
        ({"nodes": 10, "ties": 6}, "room for 5 ties"),
        ({"tightness": float("nan")}, "tightness"),
        ({"node": 10}, "node"),
    ],
)
def test_an_impossible_recipe_is_refused(fields, complaint):
    with pytest.raises(ValidationError, match=complaint):
        Recipe(**fields)


def test_the_deep_feeder():
    network = deep_feeder(1000, seed=3, sources=10)
    spans = {True: [], False: []}
    for line in network.lines:
        spans[line.open].append(int(line.to) - int(line.from_))
    assert set(spans[False]) == set(range(1, 31))
    assert len(spans[True]) == 50
    assert 150 < max(spans[True]) <= 200
    assert nx.is_tree(graph_of(line for line in network.lines if not line.open))
    assert sum(value > 0 for value in balance(network).values) == 10
