from zipfile import ZipFile

import pytest

from greedyscope import readers
from greedyscope.errors import InputError
from greedyscope.readers.opendss import companions, recognises
from greedyscope.readers.upload import File
from tests.readers.opendss.scripts import HEAD, by_id, read

LINE = "New Line.l a b r1=1\n"


def line_ids(network):
    return [line.id for line in network.lines]


@pytest.mark.parametrize(
    "include",
    [
        "Redirect ../parts/Lines.dss",
        "redirect ..\\PARTS\\lines.DSS ! with a remark",
        "Compile (../parts/Lines)",
        'Red "../parts/./Lines.dss"',
        "Redirect file=../parts/Lines.dss",
        "cd ../parts\nRedirect Lines.dss",
        "Set DataPath=../parts\nRedirect Lines.dss",
    ],
)
def test_an_include_is_found_as_on_windows(tmp_path, include):
    scripts = {"run/Master.dss": HEAD + include, "parts/Lines.dss": LINE}
    network, reading = read(scripts)
    assert (line_ids(network), reading.notes, reading.questions) == (["l"], [], [])

    for path, text in scripts.items():
        (tmp_path / path).parent.mkdir()
        (tmp_path / path).write_text(text)
    [found] = companions(tmp_path / "run/Master.dss")
    assert found.samefile(tmp_path / "parts/Lines.dss")


def test_compile_moves_to_the_folder_and_redirect_comes_back():
    scripts = {"sub/one.dss": LINE, "sub/two.dss": "New Line.in b c", "two.dss": "New Line.out b c"}
    for command, last in (("Compile", "in"), ("Redirect", "out")):
        master = f"{HEAD}{command} sub/one.dss\nRedirect two.dss"
        assert line_ids(read({"m.dss": master, **scripts})[0]) == ["l", last]


@pytest.mark.parametrize("path", ["parts/Lines.dss", "../Lines.dss", "C:\\Work\\Lines.dss"])
def test_files_that_lost_their_folders_are_found_by_name(path):
    network, reading = read({"m.dss": f"{HEAD}Redirect {path}", "lines.dss": LINE})
    assert line_ids(network) == ["l"]
    assert "found by name" in reading.notes[0]


def test_a_name_that_two_files_share_is_settled_by_its_folder_or_refused():
    scripts = {"old/x.dss": "New Line.old a b", "new/x.dss": LINE}
    assert line_ids(read({"m.dss": f"{HEAD}Redirect D:/new/x.dss", **scripts})[0]) == ["l"]
    with pytest.raises(InputError, match=r"any of old/x\.dss and new/x\.dss"):
        read({"m.dss": f"{HEAD}Redirect x.dss", **scripts})


def test_an_include_outside_the_upload_is_refused_though_the_file_exists(tmp_path, monkeypatch):
    (tmp_path / "near.dss").write_text(LINE)
    (tmp_path / "inner").mkdir()
    monkeypatch.chdir(tmp_path / "inner")
    for path in (tmp_path / "near.dss", "../near.dss", "sub/../../near.dss", "C:\\near.dss"):
        with pytest.raises(InputError, match=r"test\.dss, line 3: .* points outside the upload"):
            read(f'{HEAD}Redirect "{path}"')


def test_a_missing_include_is_named_with_the_remedy():
    with pytest.raises(InputError, match=r'"Loads\.dss" is not in the upload.*whole folder'):
        read(f"{HEAD}{LINE}Redirect Loads.dss")


def test_a_zip_and_a_path_on_disk_give_the_same_network(tmp_path):
    scripts = {"run/m.dss": f"{HEAD}Redirect ..\\LINES\nNew Load.b bus1=b kw=5", "lines.dss": LINE}
    (tmp_path / "run").mkdir()
    with ZipFile(tmp_path / "feeder.zip", "w") as archive:
        for path, text in scripts.items():
            archive.writestr(path, text)
            (tmp_path / path).write_text(text)
    for path in ("feeder.zip", "run/m.dss"):
        assert readers.read(readers.files_at([tmp_path / path])) == read(scripts)[0]


def test_a_cycle_is_named():
    with pytest.raises(InputError, match=r"m\.dss → x\.dss → m\.dss"):
        read({"m.dss": f"{HEAD}Redirect x.dss", "x.dss": "Redirect m.dss"})


def test_includes_that_multiply_or_nest_without_end_are_stopped():
    doubling = {f"{k}.dss": f"Redirect {k + 1}.dss\n" * 2 for k in range(40)} | {"40.dss": LINE}
    with pytest.raises(InputError, match="over and over"):
        read({"m.dss": f"{HEAD}Redirect 0.dss", **doubling})
    chain = {f"{k}.dss": f"Redirect {k + 1}.dss" for k in range(2000)}
    with pytest.raises(InputError, match="nest"):
        read({"m.dss": f"{HEAD}Redirect 0.dss", **chain})


def test_several_masters_are_a_question():
    scripts = {"a.dss": HEAD + "New Line.other a b", "x/Master.dss": HEAD + LINE}
    network, reading = read(scripts)
    [question] = reading.questions
    assert (line_ids(network), question.key, question.guessed) == (["l"], "master", True)
    assert line_ids(read(scripts, master="a.dss")[0]) == ["other"]
    assert line_ids(read(scripts, master="master.dss")[0]) == ["l"]
    with pytest.raises(InputError, match="Choose among"):
        read(scripts, master="b.dss")


def test_a_script_that_compiles_the_master_is_read_and_the_master_is_offered():
    scripts = {"Master.dss": HEAD + LINE, "Run.dss": "Compile Master.dss\nOpen Line.l"}
    network, reading = read(scripts)
    assert network.lines[0].open
    assert not reading.questions[0].guessed
    assert not read(scripts, master="Master.dss")[0].lines[0].open


def test_files_without_a_circuit_ask_for_the_source_and_its_voltage():
    scripts = {"lines.dss": "New Line.l a b linecode=c", "wires.dss": "New LineCode.c r1=2"}
    assert [q.key for q in read(scripts)[1].questions if q.guessed] == ["source", "kv"]
    network, _ = read(scripts, source="B", kv="20")
    assert [node.slack for node in network.nodes] == [False, True]
    assert network.lines[0].cost == pytest.approx(2 / (1000 * 20**2))


def test_coordinates():
    master = f"{HEAD}{LINE}New Line.m b c\nNew Line.n c d\nBusCoords xy\nLatLongCoords geo.csv\n"
    files = {"XY.dss": "bus, x, y\n// c 9 9\nA, 1, 2\n", "geo.csv": "b;50,5;8,5"}
    network, _ = read({"m.dss": master + "SetBusXY bus=d x=5 y=6", **files})
    assert [(n.x, n.y) for n in network.nodes] == [(1, 2), (8.5, 50.5), (None, None), (5, 6)]


def test_missing_coordinates_are_only_a_note():
    network, reading = read(f"{HEAD}{LINE}BusCoords xy.csv")
    assert by_id(network.nodes)["a"].x is None
    assert "xy.csv" in reading.notes[0]


def test_companions_are_transitive_and_survive_cycles_and_gaps(tmp_path):
    scripts = {
        "m.dss": "Redirect one\nRedirect absent.dss\n! Redirect idle.dss\nBusCoords XY.csv",
        "One.dss": "Redirect m.dss\nRedirect C:\\Elsewhere\\two.txt\nRedirect .\nCompile \0",
        **dict.fromkeys(["two.txt", "xy.csv", "idle.dss"], ""),
    }
    for name, text in scripts.items():
        (tmp_path / name).write_text(text)
    found = {path.name.lower() for path in companions(tmp_path / "m.dss")}
    assert found == {"one.dss", "two.txt", "xy.csv"}


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (HEAD, True),
        ('! a remark\n  new object = "Line.a b"', True),
        ("Compile (C:\\Some folder\\Master.dss)", True),
        ("redirect Master.dss", True),
        ("from,to,r\nNew York,Boston,3", False),
        ("New feeder data. Year 2020\n1 2 0.5", False),
        ("Compile the program with make.", False),
        ("", False),
    ],
)
def test_recognises_by_content(text, expected):
    assert recognises(File("x.txt", text.encode())) is expected


@pytest.mark.parametrize(("rows", "x"), [("a 1 2\nb 3 4\n", 3), ("p 1 2\nb 3 4\n", None)])
def test_coordinates_that_no_script_names_are_taken_if_they_fit_the_buses(rows, x):
    network, reading = read({"m.dss": HEAD + "New Line.1 a b r1=1\n", "BusCoords.dat": rows})
    assert network.nodes[1].x == x
    assert any("taken from BusCoords.dat" in note for note in reading.notes) == bool(x)


def test_only_what_is_not_read_may_be_very_long():
    values, script = "0.5 " * 30_000, HEAD + "New Line.1 a b r1=1\n"
    assert read(f"{script}New LoadShape.year mult=({values})\n~ qmult=({values})")[0].lines
    with pytest.raises(InputError, match="line 4: It has over 100,000 characters"):
        read(f"{script}~ rmatrix=({values})")
