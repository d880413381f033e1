import pytest

from greedyscope import InputError, run, solve


def document(nodes, *pairs):
    lines = [{"id": pair, "from": pair[0], "to": pair[1], "cost": 1} for pair in pairs]
    return {"nodes": [{"id": name, **row} for name, row in nodes.items()], "lines": lines}


def test_excess_supply_is_scaled_by_one_factor_and_the_user_is_told():
    start = next(
        run(document({"g": {"supply": 6}, "h": {"supply": 2}, "a": {"demand": 2}}, "ga", "ha"))
    )
    assert start.values == {"g": 1.5, "h": 0.5, "a": -2}
    assert "scaled by 0.25" in start.notes[0]


def test_a_shortfall_and_a_part_without_a_source_are_both_named():
    nodes = {"g": {"supply": 1}, "a": {"demand": 4}, "b": {"demand": 1}, "c": {}}
    with pytest.raises(InputError) as caught:
        solve(document(nodes, "ga", "bc"))
    short, unreached = caught.value.faults
    assert "falls 3 short" in short.message
    assert unreached.nodes == ["b", "c"]


@pytest.mark.parametrize("oracle", ["forward", "structural", "myopic", "exact"])
def test_parts_are_balanced_apart_and_an_empty_one_is_left_out(oracle):
    nodes = {"s": {"slack": True}, "t": {"slack": True}, "a": {"demand": 2}}
    nodes |= {"g": {"supply": 9}, "b": {"demand": 3}, "c": {}, "x": {}, "y": {}}
    start, *_, end = run(document(nodes, "sa", "st", "gb", "bc", "cg", "xy"), oracle=oracle)
    assert (end.status, len(end.closed), end.flows["sa"]) == ("feasible", 3, 2)
    assert {"st", "xy"} < set(end.open)
    assert sum("x and y" in note or "line st" in note for note in start.notes) == 2


def test_a_tree_has_no_greedy_step_under_forward_and_so_no_bound():
    end = solve(document({"s": {"slack": True}, "a": {"demand": 2}}, "sa"))
    assert (end.cost, end.bound, end.lower_bound) == (4, None, pytest.approx(4))


def test_a_lone_slack_is_a_basis_already():
    end = solve(document({"s": {"slack": True}}))
    assert (end.status, end.steps, end.cost) == ("feasible", 0, 0)


def test_a_network_with_nothing_in_it_is_refused():
    with pytest.raises(InputError, match="No node has a demand or a supply"):
        solve(document({"a": {}, "b": {}}, "ab"))
