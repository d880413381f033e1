import pytest
from hypothesis import given
from hypothesis import strategies as st

from greedyscope import InputError, parse_network, solve

S, A = {"id": "s", "slack": True}, {"id": "a", "demand": 1}
LINE = {"from": "s", "to": "a", "cost": 1}


def faults(document):
    with pytest.raises(InputError) as caught:
        parse_network(document)
    return caught.value.faults


def test_every_fault_is_reported_at_once_with_its_ids():
    found = faults(
        {
            "nodes": [S, A, A, {"id": "b", "demand": "lots"}, {"demand": 1}],
            "lines": [
                LINE | {"id": "neg", "cost": -1},
                LINE | {"id": "loose", "to": "z"},
                LINE | {"id": "self", "to": "s"},
                LINE | {"id": "typo", "capcity": 3},
                LINE | {"id": "f1", "fixed": True},
                LINE | {"id": "f2", "fixed": True},
            ],
        }
    )
    assert sorted((f.field, f.nodes, f.lines) for f in found) == [
        ("capacity", [], ["typo"]),
        ("cost", [], ["neg"]),
        ("demand", ["b"], []),
        ("fixed", [], ["f1", "f2"]),
        ("id", [], []),
        ("id", ["a"], []),
        ("to", ["s"], ["self"]),
        ("to", ["z"], ["loose"]),
    ]
    assert any(f.message.startswith("Node number 5") for f in found)


@pytest.mark.parametrize("cost", [float("nan"), float("inf"), 1e300, True, None, [1]])
def test_a_cost_must_be_a_modest_number(cost):
    (fault,) = faults({"nodes": [S, A], "lines": [LINE | {"cost": cost}]})
    assert (fault.lines, fault.field) == (["1"], "cost")


@pytest.mark.parametrize("yes", [True, 1, "true"])
def test_fixed_lines_may_not_join_two_slacks(yes):
    fixed, other = LINE | {"fixed": yes}, {"id": "t", "slack": yes}
    (fault,) = faults({"nodes": [S, A, other], "lines": [fixed, fixed | {"from": "t"}]})
    assert sorted(fault.lines) == ["1", "2"]


def test_a_value_is_quoted_as_json_spells_it():
    (fault,) = faults({"nodes": [S, A | {"demand": None}], "lines": [LINE]})
    assert '"demand" is null' in fault.message


def test_half_a_surrogate_pair_in_a_title_can_still_be_sent():
    titles = dict.fromkeys(("name", "description", "credit"), "a\ud800")
    assert parse_network({"nodes": [S, A], "lines": [LINE], **titles}).model_dump_json()


@pytest.mark.parametrize(
    "method", [{"oracle": "\ud800"}, {"picks": [{"line": "\ud800", "from": "s", "to": "a"}]}]
)
def test_a_refusal_that_quotes_half_a_surrogate_pair_can_still_be_sent(method):
    with pytest.raises(InputError) as refusal:
        solve({"nodes": [S, A], "lines": [LINE]}, **method)
    assert "?" in refusal.value.faults[0].model_dump_json()


def test_a_later_version_is_refused_by_name():
    assert "version 2" in faults({"version": 2, "nodes": [], "lines": []})[0].message


def test_numbers_are_ids_and_a_missing_line_id_never_takes_a_given_one():
    lines = [{"from": 1, "to": "2", "cost": 1}, {"id": 1, "from": "1", "to": 2, "cost": 1}]
    network = parse_network({"nodes": [{"id": 1}, {"id": 2}], "lines": lines})
    assert [(line.id, line.from_, line.to) for line in network.lines] == [
        ("1'", "1", "2"),
        ("1", "1", "2"),
    ]


def test_a_foreign_field_is_ignored_with_a_note():
    notes = []
    parse_network({"nodes": [S, A | {"colour": "red"}], "lines": [LINE]}, notes)
    assert notes == ['"colour" in node a is not a field, and is ignored.']


junk = st.recursive(
    st.none()
    | st.booleans()
    | st.floats()
    | st.integers()
    | st.sampled_from(["s", "a", "", "\ud800"]),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.just("id"), inner),
    max_leaves=3,
)
node_rows = st.dictionaries(st.sampled_from(["id", "demand", "supply", "slack", "x"]), junk)
line_rows = st.dictionaries(st.sampled_from(["id", "from", "to", "cost", "fixed"]), junk)


@given(st.lists(node_rows.map(A.__or__) | junk), st.lists(line_rows.map(LINE.__or__) | junk))
def test_junk_gives_a_run_or_a_message_that_can_be_sent(nodes, lines):
    try:
        outcome = solve({"nodes": [S, *nodes], "lines": lines}).sentence
    except InputError as error:
        outcome = str(error)
    assert outcome.encode()


def test_a_document_that_is_all_faults_gets_a_short_answer():
    nodes = [{"id": k, f"field {k}": 1} for k in range(5000)]
    with pytest.raises(InputError, match="at least 950 more") as refusal:
        parse_network({"nodes": nodes, "lines": [{}] * 5000})
    assert len(refusal.value.faults) == 1000
    notes = []
    assert parse_network({"version": "1", "nodes": nodes, "lines": []}, notes).version == 1
    assert len(notes) == 51
