"""Two habits in writing switches that leave it open what a file means."""

import re
from collections import Counter

from greedyscope.readers.opendss.circuit import Circuit
from greedyscope.readers.opendss.element import Element
from greedyscope.readers.opendss.lines import Line
from greedyscope.readers.opendss.remarks import Remarks
from greedyscope.readers.reading import Question, Reading

_STUB = re.compile(r"(.+)_open")
_RESISTANCES = {
    "discard": "Discarded, as in OpenDSS",
    "per-length": "Kept for each unit of length, over a switch's length of 0.001",
    "keep": "Kept, with the stated length",
}


def settle_discarded(circuit: Circuit, reading: Reading, remarks: Remarks) -> None:
    """Decide on the resistances that a trailing `Switch=y` takes away."""
    lines = circuit.all(Line)
    lost = [line.discarded.impedance for line in lines if line.discarded]
    if not lost:
        return
    # No author means a whole feeder to lose the different resistances that they gave it.
    whole_feeder = len(lost) == len(lines) and len(set(lost)) > 1
    label = "A resistance that stands before Switch=y"
    guess = "per-length" if whole_feeder else "discard"
    answer = reading.choose("switch-resistance", label, _RESISTANCES, guess, guessed=whole_feeder)
    sentence = "In OpenDSS a trailing Switch=y discards the stated resistance and length: {}."
    if answer != "discard":
        sentence += f" Here the resistance is {_RESISTANCES[answer].lower()}."
    for line in lines:
        if line.discarded:
            remarks.add(sentence, line.label)
            if answer != "discard":
                line.restore(with_length=answer == "keep")


def settle_stubs(circuit: Circuit, reading: Reading, remarks: Remarks) -> None:
    """The IEEE feeders draw an open tie to bus 300 as a closed switch to bus 300_OPEN."""
    uses = Counter(
        text.partition(".")[0].lower()
        for element in circuit.all(Element)
        for text in element.buses.values()
    )
    stubs = [
        (line, k, found[1])
        for line in circuit.all(Line)
        for k, text in line.buses.items()
        if (found := _STUB.fullmatch(text.partition(".")[0].lower()))
        and uses[found[0]] == 1
        and found[1] in uses
    ]
    if not stubs:
        return
    label = "Join ties that end at a bus X_OPEN to bus X"
    join = reading.ask(Question(key="join-ties", label=label, kind="flag", value="no")) == "yes"
    sentence = "Taken as open ties, since they end at an empty bus named X_OPEN: {}. "
    sentence += "Each is joined to bus X." if join else "They close no loop unless joined to bus X."
    for line, k, bus in stubs:
        line.operate(close=False)
        line.switch = True
        remarks.add(sentence, line.label)
        if join:
            _, dot, nodes = line.buses[k].partition(".")
            line.buses[k] = line.buses[k][: len(bus)] + dot + nodes
