"""Every method on seeded random networks, against the reference and against itself."""

import math

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import greedyscope
from benchmarks.networks import deep_feeder
from tests import reference
from tests.networks import random_network, rescaled, steps_of

ORACLES = ["structural", "myopic", "forward", "exact"]
SELECTORS = ["marginal", "sampler", "relaxed"]
methods = st.fixed_dictionaries(
    {
        "oracle": st.sampled_from(ORACLES),
        "selector": st.sampled_from(SELECTORS),
        "improve": st.booleans(),
    }
)
networks = st.builds(
    random_network,
    st.integers(0, 10**6),
    nodes=st.just((3, 14)),
    extra=st.just((0, 6)),
    capacities=st.booleans(),
    fixed=st.booleans(),
)


def assert_same_steps(document, oracle, selector):
    merged = reference.Problem(document).merged

    def plain(arc):
        return arc and (arc.line, merged[arc.from_], merged[arc.to])

    events = greedyscope.run(document, oracle=oracle, selector=selector, rewire=False)
    ours = [
        ([plain(arc) for arc in step.candidates], plain(step.selected), step.marginal)
        for step in steps_of(events, "greedy")
    ]
    theirs = reference.greedy_steps(document, oracle, selector)
    assert ours == [(arcs, arc, pytest.approx(float(d), abs=1e-9)) for arcs, arc, d in theirs]


@pytest.mark.parametrize("selector", ["marginal", "sampler"])
@pytest.mark.parametrize("oracle", ORACLES)
def test_steps_equal_the_reference(oracle, selector):
    for seed in range(40):
        assert_same_steps(random_network(seed, capacities=seed % 3 > 0), oracle, selector)


@pytest.mark.parametrize("oracle", ["structural", "myopic", "exact"])
def test_steps_equal_the_reference_with_fixed_lines(oracle):
    for seed in range(40):
        assert_same_steps(random_network(seed, capacities=True, fixed=True), oracle, "marginal")


def test_forward_equals_the_reference_where_there_are_islands():
    with_islands = 0
    for seed in range(150):
        document = random_network(seed, nodes=(9, 12), extra=(2, 2))
        # Doubling a line makes a loop of two, so blocks and cut nodes abound.
        document["lines"] += [line | {"id": f"{line['id']}'"} for line in document["lines"][::3]]
        if len(next(greedyscope.run(document)).islands) > 1:
            with_islands += 1
            assert_same_steps(document, "forward", "sampler")
    assert with_islands > 20


@settings(max_examples=150)
@given(networks, methods)
def test_a_completed_run_is_a_basis_with_kirchhoffs_flows(document, method):
    problem = reference.Problem(document)
    *steps, end = list(greedyscope.run(document, **method))[1:]
    cost = 0
    for step in steps:
        assert step.cost == pytest.approx(float(problem.cost(step.flows)), abs=1e-9)
        assert step.marginal == pytest.approx(step.cost - cost, abs=1e-9)
        cost = step.cost
    if steps[-1].selected is None:
        assert end.status in ("dead_end", "infeasible")
        assert end.bound is None
        return
    assert nx.is_tree(problem.graph(end.closed))
    assert set(problem.fixed) <= set(end.closed)
    exact = problem.kirchhoff(end.closed)
    assert end.flows == pytest.approx({line: float(x) for line, x in exact.items()}, abs=1e-9)
    assert sorted(end.overloaded) == sorted(problem.over(exact))
    assert (end.status == "feasible") == (not end.overloaded)
    assert end.lower_bound <= end.cost + 1e-9


def fold(document, events):
    """Full steps from deltas, by the rule that the API's description gives."""
    problem = reference.Problem(document)
    candidates, observed, flows = set(), set(), {}
    for step in steps_of(events):
        candidates = candidates - set(step.left) | set(step.entered)
        observed |= {*step.entered, *([step.selected] if step.phase in ("fixed", "peel") else [])}
        flows.pop(step.removed, None)
        if step.selected:
            flows[step.selected.line] = 0.0
        for move in step.moves:
            ends = problem.merged[move.from_], problem.merged[move.to]
            for start, _, line in next(nx.all_simple_edge_paths(problem.graph(flows), *ends)):
                flows[line] += move.amount if problem.ends(line)[0] == start else -move.amount
        rest = step.model_dump(exclude={"entered", "left"})
        yield rest, set(candidates), set(observed), dict(flows)


@settings(max_examples=100)
@given(networks, methods)
def test_folded_deltas_equal_the_full_steps_exactly(document, method):
    document = rescaled(document, 0.37, 1.1)
    sets = {"candidates", "observed", "flows"}
    full = [
        (step.model_dump(exclude=sets), set(step.candidates), set(step.observed), step.flows)
        for step in steps_of(greedyscope.run(document, **method))
    ]
    assert list(fold(document, greedyscope.run(document, sets="delta", **method))) == full


@settings(max_examples=150)
@given(
    networks, methods, st.sampled_from([1e-6, 0.1, 1 / 3, 1e6]), st.sampled_from([1e-12, 0.7, 1e9])
)
def test_units_change_no_choice(document, method, power, cost):
    def choices(network):
        *steps, end = list(greedyscope.run(network, **method))[1:]
        return [(s.candidates, s.selected, s.removed) for s in steps], end.status

    assert choices(rescaled(document, power, cost)) == choices(document)


@settings(max_examples=60)
@given(networks, methods)
def test_an_explanation_ranks_the_winner_first_and_gives_every_reason(document, method):
    for step in steps_of(greedyscope.run(document, explain=True, **method), "greedy"):
        rows = step.explanation.arcs
        assert {row.arc for row in rows if row.outcome == "accepted"} == set(step.candidates)
        assert all(row.code and row.reason.endswith(".") for row in rows)
        if step.selected:
            assert rows[0].arc == step.selected
            assert rows[0].marginal == pytest.approx(step.marginal, abs=1e-9)
            assert abs(rows[0].amount) == pytest.approx(sum(move.amount for move in step.moves))


@given(networks)
def test_the_lower_bound_is_the_least_squares_flow_and_relaxed_follows_it(document):
    document["lines"] = [line | {"cost": line["cost"] or 0.5} for line in document["lines"]]
    problem = reference.Problem(document)
    incidence = np.array(
        [
            [(n == problem.ends(k)[0]) - (n == problem.ends(k)[1]) for k in problem.lines]
            for n in problem.values
        ]
    )
    root = np.sqrt([line["cost"] for line in problem.lines.values()])
    scaled = np.linalg.lstsq(incidence / root, [float(p) for p in problem.values.values()])[0]
    size = dict(zip(problem.lines, abs(scaled / root), strict=True))

    events = list(greedyscope.run(document, selector="relaxed"))
    assert events[-1].lower_bound == pytest.approx(scaled @ scaled, abs=1e-9)
    for step in steps_of(events, "greedy"):
        assert size[step.selected.line] == pytest.approx(max(size[a.line] for a in step.candidates))


def test_a_ring_deeper_than_the_stack_runs():
    n = 3000
    nodes = [{"id": 0, "slack": True}] + [{"id": i, "demand": 1} for i in range(1, n)]
    lines = [{"from": i, "to": (i + 1) % n, "cost": 1} for i in range(n)]
    end = greedyscope.solve({"nodes": nodes, "lines": lines}, improve=True)
    halves = (n // 2, n // 2 - 1)
    assert end.cost == pytest.approx(sum(math.fsum(k * k for k in range(h + 1)) for h in halves))


@pytest.mark.parametrize("selector", ["marginal", "sampler"])
def test_the_quick_way_for_one_source_agrees_with_the_general_way(selector, monkeypatch):
    def table():
        events = greedyscope.run(deep_feeder(150, 3), selector=selector, explain=True)
        rows = [row for step in steps_of(events, "greedy") for row in step.explanation.arcs]
        return [row.arc for row in rows], [x for row in rows for x in (row.marginal, row.weight)]

    arcs, numbers = table()
    monkeypatch.setattr("greedyscope.greedy.greedoid.PathSums", lambda *_: None)
    assert table() == (arcs, pytest.approx(numbers, rel=1e-12))


@settings(max_examples=60)
@given(networks, methods)
def test_solve_gives_the_last_event_of_the_run(document, method):
    assert greedyscope.solve(document, **method) == list(greedyscope.run(document, **method))[-1]
