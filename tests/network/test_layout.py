import math
from itertools import combinations
from random import Random

import networkx as nx
import numpy as np
import pytest
from scipy.spatial import KDTree

from benchmarks.networks import deep_feeder
from greedyscope import readers
from greedyscope.network.document import LARGEST, Line, Network, Node
from greedyscope.network.generators import Recipe, generate
from greedyscope.network.layout import layout
from tests.public_files import FOLDER, needs_public_files


def network_of(graph, places=()):
    places = dict(places)
    nodes = [
        Node(id=v, slack=not k, **dict(zip("xy", places.get(v, ()), strict=False)))
        for k, v in enumerate(graph)
    ]
    lines = [Line(id=k, from_=u, to=v, cost=1) for k, (u, v) in enumerate(graph.edges())]
    return Network(nodes=nodes, lines=lines)


def unplaced(network, keep=lambda: False):
    nodes = [n if keep() else n.model_copy(update={"x": None, "y": None}) for n in network.nodes]
    return network.model_copy(update={"nodes": nodes})


class Drawing:
    """Measured pair by pair, with none of the layout's own geometry."""

    def __init__(self, network):
        self.places = layout(network)
        at = {n.id: complex(*p) for n, p in zip(network.nodes, self.places, strict=True)}
        self.points = list(at.values())
        self.lines = [(at[line.from_], at[line.to]) for line in network.lines]

    def least_gap(self):
        return KDTree(self.places).query(self.places, 2)[0][:, 1].min()

    def least_gap_to_a_line(self):
        def gap(point, a, b):
            seen = (point - a) / (b - a)
            return abs(seen - min(1, max(0, seen.real))) * abs(b - a)

        return min(gap(p, *line) for p in self.points for line in self.lines if p not in line)

    def crossings(self):
        def parts(a, b, c, d):
            return ((c - a) / (b - a)).imag * ((d - a) / (b - a)).imag < 0

        pairs = (pair for pair in combinations(self.lines, 2) if len({*pair[0], *pair[1]}) == 4)
        return sum(parts(*one, *other) and parts(*other, *one) for one, other in pairs)

    def aspect(self):
        width, height = np.ptp(self.places, axis=0)
        return width / height


def test_the_files_coordinates_are_kept_exactly():
    places = {0: (1693780.1, 12277775.7), 1: (0.1, -0.3), 2: (0.0, 0.0)}
    assert layout(network_of(nx.path_graph(3), places)) == list(places.values())


@pytest.mark.parametrize("place", [(0, 0), (5, -2), (5,)])
def test_coordinates_that_say_nothing_count_as_none(place):
    graph = nx.cycle_graph(5)
    assert layout(network_of(graph, dict.fromkeys(graph, place))) == layout(network_of(graph))


@pytest.mark.parametrize("scale", [1e-6, 1, 1e6])
def test_unplaced_nodes_go_between_or_beside_their_neighbours(scale):
    graph = nx.Graph([(0, 1), (1, 2), (2, 3), (3, 4), (4, 5), (3, 6)])
    places = {0: (0, 0), 2: (2 * scale, 0), 3: (3 * scale, 0)}
    found = layout(network_of(graph, places))
    assert [found[v] for v in places] == list(places.values())
    assert found[1] == pytest.approx((scale, 0), abs=scale * 1e-6)
    for u, v in [(3, 4), (4, 5), (3, 6)]:
        assert 0.2 * scale < math.dist(found[u], found[v]) < scale


@pytest.mark.parametrize("crowd", [2, 5, 300])
def test_nodes_on_one_spot_are_nudged_apart(crowd):
    places = {v: (10, 0) if v else (0, 0) for v in range(crowd + 1)}
    drawing = Drawing(network_of(nx.path_graph(crowd + 1), places))
    assert drawing.places[:2] == [(0, 0), (10, 0)]
    assert drawing.least_gap() > 0.5


def test_a_part_without_coordinates_goes_below_the_rest():
    graph = nx.disjoint_union(nx.path_graph(2), nx.cycle_graph(4))
    found = layout(network_of(graph, {0: (0, 0), 1: (100, 0)}))
    assert all(-600 < y < -100 for _, y in found[2:])


@pytest.mark.parametrize("share", [0.05, 0.3, 0.8])
def test_any_share_of_coordinates_is_completed(share):
    random = Random(1)
    network = unplaced(generate(Recipe(nodes=120)), keep=lambda: random.random() < share)
    drawing = Drawing(network)
    for node, place in zip(network.nodes, drawing.places, strict=True):
        assert node.x is None or place == (node.x, node.y)
    assert drawing.least_gap() > 0.02
    assert max(abs(a - b) for a, b in drawing.lines) < 6


@pytest.mark.parametrize("seed", range(8))
def test_a_feeder_is_drawn_cleanly(seed):
    network = unplaced(generate(Recipe(nodes=20 + 10 * seed, seed=seed)))
    drawing = Drawing(network)
    assert drawing.crossings() <= 1
    assert drawing.least_gap() > 0.5
    assert drawing.least_gap_to_a_line() > 0.3
    assert 1.2 < drawing.aspect() < 2.2
    xs = [x for x, _ in drawing.places]
    assert xs[0] < (min(xs) + max(xs)) / 2
    assert layout(network) == drawing.places


@needs_public_files
@pytest.mark.parametrize(
    ("name", "crossings"), [("33bw", 0), ("69", 0), ("141", 0), ("118zh", 4), ("136ma", 22)]
)
def test_published_feeders(name, crossings):
    drawing = Drawing(readers.read(readers.files_at([FOLDER / "matpower" / f"case{name}.m"])))
    assert drawing.crossings() <= crossings
    assert drawing.least_gap() > 0.5
    assert drawing.least_gap_to_a_line() > 0.3


def test_a_long_chain_winds_across_the_page():
    drawing = Drawing(network_of(nx.path_graph(150)))
    assert drawing.crossings() == 0
    assert 1.2 < drawing.aspect() < 2
    assert max(abs(a - b) for a, b in drawing.lines) < 2


def test_parts_are_packed_without_meeting():
    graph = nx.disjoint_union_all(nx.cycle_graph(3 + k % 6) for k in range(20))
    graph.add_nodes_from("ab")
    drawing = Drawing(network_of(graph))
    assert drawing.crossings() == 0
    assert drawing.least_gap() > 0.7
    assert 1 < drawing.aspect() < 2.2


def test_any_small_graph_has_a_spot_for_each_node():
    assert layout(Network(nodes=[], lines=[])) == []
    assert layout(network_of(nx.empty_graph(1))) == [(0, 0)]
    random = Random(2)
    for graph in [*nx.graph_atlas_g()[2:53], nx.MultiGraph([(0, 1), (1, 0), (1, 2)])]:
        assert Drawing(network_of(graph)).least_gap() > 0.3
        places = {v: (random.randrange(2), random.randrange(2)) for v in graph if v % 3 != 1}
        assert Drawing(network_of(graph, places)).least_gap() > 0.01


def test_extreme_coordinates_give_places_that_a_document_can_hold():
    random = Random(0)
    values = [0, 1, 1 + 2e-16, 1e15, LARGEST, -LARGEST, 1e-300, 5e-324]
    for seed in range(60):
        graph = nx.gnm_random_graph(8, 8, seed=seed)
        places = {v: random.choices(values, k=2) for v in graph if random.random() < 0.6}
        assert (np.abs(layout(network_of(graph, places))) <= LARGEST).all()


@pytest.mark.parametrize(
    "build",
    [
        lambda: deep_feeder(3000, seed=1),
        lambda: generate(Recipe(kind="small-world", nodes=2000, density=2)),
        lambda: network_of(nx.star_graph(800)),
        lambda: network_of(nx.path_graph(5000)),
    ],
    ids=["deep", "small-world", "star", "chain"],
)
def test_no_nodes_overlap_in_a_large_network(build):
    drawing = Drawing(build())
    assert drawing.least_gap() > 0.34
    assert 1.2 < drawing.aspect() < 2.2
