"""The worked cases, whose traces come from a separate brute-force program."""

import pytest

import greedyscope
from tests.networks import CASE_NAMES, case, short, steps_of

RUNS = [
    pytest.param(name, run, id=f"{name}-{run['oracle']}")
    for name in CASE_NAMES
    for run in case(name, "expected")["runs"]
]


@pytest.mark.parametrize(("name", "expected"), RUNS)
def test_run_matches_step_for_step(name, expected):
    method = {"oracle": expected["oracle"], "selector": expected["selector"]}
    events = list(greedyscope.run(case(name), rewire=False, **method))
    steps, end = steps_of(events, "greedy"), events[-1]

    assert [len(step.candidates) for step in steps] == expected["candidate_counts"]
    assert [short(step.selected) for step in steps if step.selected] == expected["selected"]
    if "candidates" in expected:
        assert [list(map(short, step.candidates)) for step in steps] == expected["candidates"]
    assert end.status == expected["after_greedy"]
    if "cost" in expected:
        assert end.cost == pytest.approx(expected["cost"], rel=1e-7)
        assert end.open == expected["open"]
    assert end.lower_bound == pytest.approx(case(name, "expected")["lower_bound"], rel=1e-7)
    assert [step.t for step in steps_of(events)] == list(range(1, end.steps + 1))


@pytest.mark.parametrize("name", CASE_NAMES)
def test_rewire_ends_feasible_where_a_feasible_basis_exists(name):
    exists = case(name, "expected")["feasible_bases"] > 0
    assert greedyscope.solve(case(name)).status == ("feasible" if exists else "infeasible")


def test_figure_3_observes_the_arcs_of_its_last_panel():
    last = steps_of(greedyscope.run(case("figure-3")))[-1]
    blue, grey = {"1>6", "1>5", "2>6", "2>4", "4>3"}, {"6>2", "6>5", "4>5", "2>5", "3>5"}
    assert set(map(short, last.observed)) == blue | grey


def test_the_ring_breaks_the_claim():
    bound = greedyscope.solve(case("ring")).bound
    assert (bound.a, bound.b, bound.m, bound.m_observed, bound.probability) == (2, 2, 4, 4, 1)
    assert bound.cost > bound.ratio * case("ring", "expected")["optimum"]["cost"]
    assert bound.probability_by_arcs < 0


def test_the_bound_is_about_the_greedy_result_and_not_the_rewired_one():
    end = greedyscope.solve(case("dead-end"))
    assert end.bound.cost == 320
    assert end.cost >= case("dead-end", "expected")["optimum"]["cost"]


def test_forward_shows_its_pendants_and_islands():
    start, *steps, _ = greedyscope.run(case("islands"), explain=True)
    folds = [(s.fold.node, s.fold.into, s.fold.value) for s in steps_of(steps, "peel")]
    assert folds == [("u", "f", -1), ("h", "g", -5), ("g", "d", -9)]
    assert [island.shares for island in start.islands] == [{"s": 12, "t": -7}, {"t": 12}, {"s": 6}]
    first = steps_of(steps, "greedy")[0]
    condensed = [(n.kind, n.nodes, n.balance, n.pendant) for n in first.explanation.condensed]
    assert condensed == [("source", ["s"], 12, False), ("sink", ["t", "a", "b"], -12, True)]
    assert [step.island for step in steps_of(steps, "greedy")] == [0, 0, 0, 1, 1, 2, 2]
