import json
import math

import httpx
import pytest
from typer.testing import CliRunner

import greedyscope
from greedyscope.analysis.ac import check_ac
from greedyscope.cli import app
from greedyscope.errors import InputError
from greedyscope.network.validation import parse_network
from tests.public_files import EXPECTED, FOLDER, needs_public_files

OPTIMUM_33 = ["7", "9", "14", "32", "37"]
R, X = 1e-4, 2e-4


def power(nodes, lines):
    rows = [{"from": u, "to": v, "cost": R, "reactance": X} | more for u, v, more in lines]
    return parse_network({"unit": "kW", "nodes": nodes, "lines": rows})


def one_load(line=None, **load):
    return power([{"id": "s", "slack": True}, {"id": "a", **load}], [("s", "a", line or {})])


def by_formula(p, q, source=1.0):
    """One line has a closed form: u⁴ + (2(Rp + Xq) − u₀²)·u² + |z|²·|s|² = 0."""
    half = source**2 / 2 - (R * p + X * q)
    square = half + math.sqrt(half**2 - (R**2 + X**2) * (p**2 + q**2))
    return pytest.approx((R * (p**2 + q**2) / square, math.sqrt(square)), rel=1e-5)


def figures(flow, node="a"):
    return flow.loss_kw, flow.voltages[node]


@needs_public_files
@pytest.mark.parametrize("name", [n for n, e in EXPECTED.items() if "ac_loss_kw_as_given" in e])
def test_published_losses(name):
    entry = EXPECTED[name]
    check = check_ac(greedyscope.read(FOLDER / name), entry["optimum_open"])
    assert round(check.given.loss_kw, 2) == entry["ac_loss_kw_as_given"]
    assert round(check.result.loss_kw, 2) == entry["ac_loss_kw_at_optimum"]


def test_one_line_equals_the_closed_form():
    assert figures(check_ac(one_load(demand=400, demand_kvar=150)).given) == by_formula(400, 150)
    tapped = check_ac(one_load({"tap": 0.95}, demand=400, demand_kvar=150))
    assert figures(tapped.given) == by_formula(400, 150, source=1 / 0.95)
    assert figures(check_ac(one_load(supply=300, demand_kvar=0)).given) == by_formula(-300, 0)


def test_shunts_and_charging_draw_with_the_square_of_the_voltage():
    network = one_load({"charging_kvar": 80}, demand=400, shunt_kw=30, shunt_kvar=100)
    loss, u = figures(check_ac(network).given)
    assert (loss, u) == by_formula(400 + 30 * u**2, -(100 + 80 / 2) * u**2)


def test_a_switch_without_impedance_changes_nothing():
    nodes = [{"id": "s", "slack": True}, {"id": "m"}, {"id": "a", "demand": 400}]
    network = power(nodes, [("s", "m", {}), ("m", "a", {"cost": 0, "reactance": 0})])
    assert figures(check_ac(network).given) == by_formula(400, 0)


def test_without_a_slack_supplies_are_scaled_and_the_largest_holds_the_voltage():
    nodes = [{"id": "a", "demand": 500, "supply": 200}, {"id": "g", "supply": 800}]
    assert figures(check_ac(power(nodes, [("g", "a", {})])).given) == by_formula(400, 0)


def test_says_what_is_missing():
    assert "plain costs" in check_ac(greedyscope.example("ring")).sentence
    check = check_ac(one_load({"reactance": None}, demand=1), [])
    assert (check.given.status, check.result.status) == ("missing_data", "missing_data")
    assert "reactances" in check.sentence
    notes = " ".join(check_ac(one_load(demand=1)).notes)
    assert "Reactive demand is missing, and taken as 0, for node a" in notes
    assert "unbalanced" in notes


@pytest.mark.parametrize("demand", [5000, 1e50])
def test_says_when_the_load_is_too_much(demand):
    flow = check_ac(one_load(demand=demand)).given
    assert (flow.status, flow.loss_kw, flow.voltages) == ("no_convergence", None, {})


def test_a_load_that_is_cut_off_is_named_and_not_counted_as_a_saving():
    check = check_ac(one_load(demand=400, supply=10), ["1"])
    assert (check.result.status, check.result.voltages) == ("unfed", {"s": 1.0})
    assert check.sentence.startswith("No source reaches node a")


def test_an_unknown_line_is_refused():
    with pytest.raises(InputError, match="no line 9"):
        check_ac(one_load(demand=1), ["9"])


def test_the_optimum_and_its_check_over_http(server):
    stream = httpx.post(f"{server}/api/optimum", json={"network": "baran-wu-33"}, timeout=120)
    *progress, best = (json.loads(row[5:]) for row in stream.iter_lines() if row[:5] == "data:")
    assert {event["event"] for event in progress} == {"progress"}
    assert (best["status"], best["open"]) == ("optimal", OPTIMUM_33)
    body = {"network": "baran-wu-33", "open": best["open"]}
    check = httpx.post(f"{server}/api/ac", json=body, timeout=120).json()
    assert (check["result"]["lowest_node"], check["given"]["lowest_node"]) == ("32", "18")
    assert check["sentence"].startswith("Losses fall from 202.68 to 139.55 kW")


@pytest.mark.parametrize(
    ("command", "status", "words"),
    [
        ("optimum baran-wu-33", 0, "7, 9, 14, 32 and 37"),
        ("optimum infeasible --json", 1, '"status":"infeasible"'),
        ("optimum infeasible --json --ignore-capacities", 0, '"status":"optimal"'),
        ("ac baran-wu-33 --optimum", 0, "from 202.68 to 139.55 kW"),
        ("ac baran-wu-33 --improve", 0, "from 202.68 to 139.55 kW"),
        ("ac baran-wu-33 --open 33,34,35,36,37", 0, "stay at 202.68 kW"),
        ("ac ring --json", 1, "missing_data"),
    ],
)
def test_commands(command, status, words):
    result = CliRunner().invoke(app, command.split())
    assert (result.exit_code, words in result.stdout) == (status, True)


def test_the_python_interface_reads_numbers_as_ids_and_names_what_it_cannot_take():
    network = greedyscope.example("baran-wu-33")
    assert "139.55" in greedyscope.check_ac(network, [7, 9, 14, 32, 37]).sentence
    with pytest.raises(TypeError, match="list of line ids"):
        greedyscope.check_ac(network, "33")
    with pytest.raises(TypeError, match=r"example\(id\)"):
        greedyscope.check_ac("baran-wu-33")
