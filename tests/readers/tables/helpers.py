import random

import pytest
from hypothesis import strategies as st

from greedyscope import readers
from greedyscope.errors import InputError
from greedyscope.network.document import Line, Network, Node
from greedyscope.readers import File, Reading


def read(content, answers=None, name="feeder.csv"):
    """A file's content, or several by name, as a network and its reading."""
    named = content if isinstance(content, dict) else {name: content}
    files = [File(k, v if isinstance(v, bytes) else v.encode()) for k, v in named.items()]
    reading = Reading(answers or {})
    return readers.read(files, reading), reading


def refusal(content, answers=None, name="feeder.csv"):
    with pytest.raises(InputError) as error:
        read(content, answers, name)
    return str(error.value)


def guesses(reading):
    return {question.key: question.value for question in reading.questions if question.guessed}


def demands(network):
    return {node.id: node.demand for node in network.nodes if node.demand}


def slacks(network):
    return [node.id for node in network.nodes if node.slack]


def edges(network):
    return [(line.from_, line.to, line.cost) for line in network.lines]


def opened(network):
    return [line.id for line in network.lines if line.open]


def mutants(data, pieces, count):
    rng = random.Random(1)
    for _ in range(count):
        mutant = bytearray(data)
        for _ in range(rng.randint(1, 4)):
            at = rng.randrange(len(mutant) + 1)
            mutant[at : at + rng.choice([0, 0, 1, 1, 5, 30])] = rng.choice(pieces)
        yield bytes(mutant)


def survives(content, answers=None, name="feeder.csv"):
    """Whether it gives a network. Anything but that or an InputError escapes."""
    try:
        read(content, answers, name)
    except InputError:
        return False
    return True


_AWKWARD = ["1", "1.0", "007", "7", "A", "a", "=1+1", "'x", "-", "-1", "#1", "Total", "NA", "to"]
_AWKWARD += ["a,b", 'say "x"', " a", "a;b", "a\tb", "source", "node", "1,234", "<b>", "é", "a\nb"]
_IDS = st.sampled_from(_AWKWARD) | st.text("ab1 .,;-'\"", min_size=1, max_size=4).filter(str.strip)
_AMOUNTS = st.sampled_from([0, 1.234, 1234, 1e-7]) | st.floats(1e-9, 1e9)
_REALS = st.floats(-1e6, 1e6)


@st.composite
def networks(draw, node_fields=(), line_fields=()):
    """Connected networks with ids that try to look like something else."""
    ids = draw(st.lists(_IDS, min_size=3, max_size=6, unique=True))
    nodes = [
        Node(
            id=name,
            slack=k == 0,
            demand=1 if k == 1 else draw(_AMOUNTS),
            supply=draw(_AMOUNTS),
            x=draw(st.none() | _REALS),
            y=draw(st.none() | _REALS),
            **{field: draw(st.floats(0.1, 900)) for field in node_fields},
        )
        for k, name in enumerate(ids)
    ]
    pairs = [(ids[draw(st.integers(0, k - 1))], ids[k]) for k in range(1, len(ids))]
    pairs.append((ids[-1], ids[0]))
    names = draw(st.lists(_IDS, min_size=len(pairs), max_size=len(pairs), unique=True))
    lines = [
        Line(
            id=name,
            from_=tail,
            to=head,
            cost=draw(_AMOUNTS),
            capacity=draw(st.sampled_from([None, 1e12, 2.5e13])),
            fixed=k == 0 and draw(st.booleans()),
            open=draw(st.booleans()),
            **{field: draw(st.floats(0.1, 900)) for field in line_fields},
        )
        for k, (name, (tail, head)) in enumerate(zip(names, pairs, strict=True))
    ]
    return Network(
        name="feeder", unit=draw(st.sampled_from([None, "kW"])), nodes=nodes, lines=lines
    )
