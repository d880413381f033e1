import pytest

import greedyscope
from tests.networks import case, short, steps_of

S_A = {"line": "s-a", "from": "s", "to": "a"}


def test_picks_replace_the_first_choices_and_the_selector_goes_on():
    events = list(
        greedyscope.run(case("ring"), picks=[S_A, {"line": "a-b", "from": "a", "to": "b"}])
    )
    steps = steps_of(events)
    assert [short(step.selected) for step in steps] == ["s>a", "a>b", "s>c"]
    assert "your pick" in steps[0].sentence
    assert events[-1].cost == 44


@pytest.mark.parametrize(
    ("picks", "message"),
    [
        ([{"line": "b-c", "from": "b", "to": "c"}], "Pick 1, b→c, .* among s→a and s→c"),
        ([S_A, S_A], "Pick 2, s→a, is not a candidate"),
        ([S_A | {"to": "b"}], "No line s-a that can be closed runs from s to b"),
    ],
)
def test_a_pick_that_cannot_be_taken_is_named(picks, message):
    with pytest.raises(greedyscope.InputError, match=message):
        greedyscope.solve(case("ring"), picks=picks)


def test_more_picks_than_steps_is_an_error():
    taken = [step.selected for step in steps_of(greedyscope.run(case("ring")))]
    with pytest.raises(greedyscope.InputError, match=r"Pick 4.*None is left"):
        greedyscope.solve(case("ring"), picks=[*taken, {"line": "a-b", "from": "a", "to": "b"}])
