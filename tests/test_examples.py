import json
import math
from itertools import combinations
from pathlib import Path

import pytest

from greedyscope import examples, readers
from greedyscope.errors import InputError
from greedyscope.network.validation import parse_network
from tests.public_files import FOLDER, needs_public_files

CASES = Path(__file__).parent / "cases"
IDS = [example.id for example in examples.catalogue()]
CONVERTED = {
    "baran-wu-33": "matpower/case33bw.m",
    "zhang-118": "matpower/case118zh.m",
    "mantovani-136": "matpower/case136ma.m",
    "forward-18": "forward/ieee18.dss",
    "forward-33": "forward/ieee33.dss",
    "forward-37": "forward/ieee37.dss",
}
DRAWN = [name for name in IDS if examples.load(name).nodes[0].x is not None]


def figures(network):
    return network.model_dump(
        include={"nodes", "lines"}, exclude={"nodes": {"__all__": {"x", "y"}}}
    )


def test_the_catalogue_opens_with_figure_3_and_lists_every_document():
    assert IDS[0] == "figure-3"
    assert sorted(IDS) == sorted(p.stem for p in Path(examples.__file__).parent.glob("*.json"))


@pytest.mark.parametrize("name", IDS)
def test_an_example_is_described_credited_and_has_a_choice_to_make(name):
    network, reading = examples.load(name), readers.Reading()
    assert all([network.name, network.description, network.credit])
    assert readers.read_document(network.to_document(), reading) == network
    assert not any("no loop" in note for note in reading.notes)


@pytest.mark.parametrize("name", [name for name in IDS if name not in CONVERTED])
def test_a_small_example_has_the_figures_of_its_worked_case(name):
    case = parse_network(json.loads((CASES / name / "network.json").read_bytes()))
    assert figures(examples.load(name)) == figures(case)


@needs_public_files
@pytest.mark.parametrize(("name", "path"), CONVERTED.items())
def test_a_feeder_has_the_figures_of_its_public_file(name, path):
    assert figures(examples.load(name)) == figures(readers.read(readers.files_at([FOLDER / path])))


@pytest.mark.parametrize("name", DRAWN)
def test_nodes_keep_clear_of_each_other_and_of_other_lines(name):
    network = examples.load(name)
    at = {node.id: complex(node.x, node.y) for node in network.nodes}
    gap = min(abs(a - b) for a, b in combinations(at.values(), 2))
    for line in network.lines:
        start, step = at[line.from_], at[line.to] - at[line.from_]
        others = (at[node] - start for node in at.keys() - {line.from_, line.to})
        distances = (abs(p - step * min(max((p / step).real, 0), 1)) for p in others)
        assert min(distances, default=math.inf) > 0.6 * gap > 0.5


def test_an_unknown_id_gets_the_list():
    with pytest.raises(InputError, match=r'no example "\.\./ring".*figure-3, ring.*forward-37'):
        examples.load("../ring")
