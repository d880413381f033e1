"""docs/formats.md says that its examples are all one feeder, and lists every field."""

import re
import runpy

import pytest

from greedyscope import readers
from greedyscope.network.document import Line, Network, Node
from tests.readers.documented import EXAMPLES, PAGE
from tests.readers.tables.helpers import demands, guesses, slacks

GUESSING = {"feeder.csv", "sweep.m"}


@pytest.mark.filterwarnings("ignore:::pandapower")
@pytest.mark.parametrize("name", EXAMPLES)
def test_each_example_is_the_feeder(name, tmp_path, monkeypatch):
    path, reading = tmp_path / name, readers.Reading()
    path.write_text(EXAMPLES[name], encoding="utf-8")
    if path.suffix == ".py":
        monkeypatch.chdir(tmp_path)
        runpy.run_path(str(path))
        path = path.with_suffix(".json")
    network = readers.read(readers.files_at([path]), reading)
    assert (demands(network), slacks(network)) == ({"2": 100, "3": 90}, ["1"])
    lines = [(line.from_, line.to, line.open) for line in network.lines]
    assert lines == [("1", "2", False), ("2", "3", False), ("1", "3", True)]
    ohms = [line.cost * 1000 * 10**2 for line in network.lines]
    assert ohms == pytest.approx([0.5, 0.25, 2])
    assert bool(guesses(reading)) == (name in GUESSING)


def test_no_example_escapes_that_test():
    assert len(EXAMPLES) == len(re.findall(r"^```(?!sh)\w", PAGE, re.MULTILINE)) > 0


@pytest.mark.parametrize(("model", "noun"), [(Network, "Document"), (Node, "Node"), (Line, "Line")])
def test_every_field_is_in_its_table(model, noun):
    table = PAGE.partition(f"| {noun} field |")[2].partition("\n\n")[0]
    listed = re.findall(r"`(\w+)`", " ".join(re.findall(r"^\|[^|]+", table, re.MULTILINE)))
    assert sorted(listed) == sorted(info.alias or key for key, info in model.model_fields.items())
