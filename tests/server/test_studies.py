"""The studies through their routes and commands."""

import csv
import io
import json

import pytest
from typer.testing import CliRunner

from greedyscope.cli import app
from greedyscope.errors import InputError
from tests.server.calls import events

TINY = {"nodes": [5], "density": [1.2], "sources": [1, 2], "tightness": [0], "repeats": 3}


def stream(client, route, **body):
    return list(events(client.post(f"/api/{route}", json=body)))


def command(*words):
    result = CliRunner().invoke(app, list(words), catch_exceptions=False)
    assert result.exit_code == 0
    return result


def test_the_bounds_route_takes_the_optimum_as_its_own_route_gave_it(client):
    optimum = stream(client, "optimum", network="ring")[-1]
    check = stream(client, "bounds", network="ring", optimum=optimum)[-1]
    space = stream(client, "search-space", network="ring")[-1]
    assert (check["verdict"], check["costs"]["optimum"], space["bases"]) == ("violated", 44, 4)
    assert json.loads(command("bounds", "ring", "--json").stdout) == check | {"search_space": space}

    refusal = client.post("/api/bounds", json={"network": "figure-3", "optimum": optimum})
    assert refusal.status_code == 422
    assert "no feasible basis of this network" in refusal.json()["detail"]


def test_the_sweep_command_prints_the_points_of_the_route_as_csv(client):
    *answer, finished = stream(client, "sweeps", **TINY)
    assert finished == {"event": "finished", "complete": True}
    flags = "--nodes 5 --density 1.2 --sources 1,2 --tightness 0 --repeats 3"
    result = command("sweep", *flags.split())
    rows = list(csv.DictReader(io.StringIO(result.stdout)))
    assert [(float(row["true_ratio"]), row["verdict"]) for row in rows] == [
        (point["true_ratio"], point["verdict"]) for point in answer[::2]
    ]
    assert result.stderr.strip() == answer[-1]["sentence"]
    with pytest.raises(InputError, match="--nodes: Input should be a valid integer"):
        command("sweep", "--nodes", "six")


def test_the_commands_print_reports():
    assert "The paper's bound is violated here." in command("bounds", "ring").stdout
    assert "step 2: 1→5 has Δ = 0" in command("bounds", "figure-3", "--selector", "marginal").stdout
    rows = [row.split() for row in command("compare", "ring").stdout.splitlines()]
    assert rows[1][:8] == ["forward", "sampler", "feasible", "53", "20.5%", "2", "2", "4"]
    rows = [row.split() for row in command("table-1", "--time-limit", "0.01").stdout.splitlines()]
    assert " ".join(rows[2]) == "IEEE 18 printed 18 19 19 175.821 93.0817 175.821 1"
    assert rows[3][:4] == ["IEEE", "18", "computed", "18"]
