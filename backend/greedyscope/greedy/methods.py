"""The oracles and selectors, by name."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import TypeVar

from greedyscope.errors import Fault, InputError
from greedyscope.greedy.exact import Exact
from greedyscope.greedy.forward import oracle as forward
from greedyscope.greedy.forward.sampler import Sampler
from greedyscope.greedy.ground import Ground, whole
from greedyscope.greedy.oracles import Myopic, Structural
from greedyscope.greedy.protocols import Oracle, Selector
from greedyscope.greedy.relaxation import Relaxation, relax
from greedyscope.greedy.selectors import Marginal, Relaxed
from greedyscope.greedy.solver import Solver
from greedyscope.network.problem import Problem
from greedyscope.words import listing

_Entry = TypeVar("_Entry")


@dataclass
class Context:
    """What the oracle and the selector of one run may draw on."""

    problem: Problem
    solver: Solver

    @cached_property
    def relaxation(self) -> Relaxation:
        return relax(self.problem)


@dataclass(frozen=True)
class OracleEntry:
    description: str
    make: Callable[[Context], Oracle]
    prepare: Callable[[Problem], Ground] = whole


@dataclass(frozen=True)
class SelectorEntry:
    description: str
    make: Callable[[Context], Selector]


ORACLES = {
    "forward": OracleEntry(
        "The paper's case study: peel the pendants, split into islands, condense the rest.",
        lambda _: forward.Forward(),
        forward.prepare,
    ),
    "structural": OracleEntry("Accepts every admissible arc.", lambda _: Structural()),
    "myopic": OracleEntry(
        "Refuses arcs that are idle or overload a line now. It can reach a dead end.",
        lambda _: Myopic(),
    ),
    "exact": OracleEntry(
        "Definition 6: accepts an arc only if a feasible basis can still be reached.",
        lambda context: Exact(context.solver),
    ),
}

SELECTORS = {
    "sampler": SelectorEntry(
        "FORWARD's priority queue: useful, within capacity, pendant, then by weight.",
        lambda _: Sampler(),
    ),
    "marginal": SelectorEntry(
        "The smallest marginal cost Δ, as in Algorithm 1.", lambda _: Marginal()
    ),
    "relaxed": SelectorEntry(
        "The line that carries most when every line is closed.",
        lambda context: Relaxed(context.relaxation.flows),
    ),
}


@dataclass(frozen=True)
class Methods:
    """The built-in methods, and a user's own beside them."""

    oracles: Mapping[str, OracleEntry] = field(default_factory=lambda: ORACLES)
    selectors: Mapping[str, SelectorEntry] = field(default_factory=lambda: SELECTORS)


def look_up(kind: str, entries: Mapping[str, _Entry], name: str) -> _Entry:
    if name not in entries:
        message = f'There is no {kind} "{name}". Choose among {listing(list(entries), most=30)}.'
        raise InputError(Fault(message=message, field=kind))
    return entries[name]
