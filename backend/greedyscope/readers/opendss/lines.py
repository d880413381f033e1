"""Lines and their codes; reactors and capacitors, in series or to earth."""

import math
from abc import abstractmethod
from collections.abc import Mapping
from dataclasses import replace
from typing import ClassVar, NamedTuple

from greedyscope.readers.opendss import syntax
from greedyscope.readers.opendss.branch import ROOT_3, Branch, Level, Span
from greedyscope.readers.opendss.element import Element, Find
from greedyscope.readers.opendss.geometry import WIRE_LISTS, Geometry
from greedyscope.readers.opendss.impedance import (
    MATRICES,
    SEQUENCE,
    Impedance,
    kron,
    per_phase,
    phase_nodes,
)

_SWITCH = Impedance(r1=1, x1=1, r0=1, x0=1, c1=1.1, c0=1, stated=True)
_SWITCH_LENGTH = 0.001


class LineCode(Element):
    DEFAULTS: ClassVar = {"normamps": 0.0, "neutral": 0.0, "basefreq": 60.0}
    impedance = Impedance()

    def set(self, key: str, value: str, find: Find) -> None:
        super().set(key, value, find)
        if key in SEQUENCE or key in MATRICES:
            self.impedance = self.impedance.changed(key, value, self["basefreq"] or 60)
        elif key == "units":
            self.impedance = replace(self.impedance, metres=syntax.metres(value))
        elif key == "kron" and syntax.flag(value) and self.impedance.rmatrix and self.phases > 1:
            neutral = self.stated.pop("neutral", self.phases) - 1
            keep = [k for k in range(self.phases) if k != neutral]
            z, c = self.impedance.matrices(self.phases)
            self.impedance = self.impedance.with_matrices(kron(z, keep), c[keep][:, keep])
            self.phases = len(keep)


class _Series(Branch):
    def terminals(self) -> list[syntax.Terminal]:
        return [self.terminal(0), self.terminal(1)]

    def _span(self, name: str, level: Level, ohms: complex, siemens: float = 0.0) -> Span:
        """Each of n phases carries x/n kW at the voltage from phase to neutral."""
        start, end = self.terminals()
        phases = phase_nodes(start.nodes)
        n = len(phases) or self.phases
        base = 1000 * n * level.kv**2
        capacity = n * level.kv * self["normamps"] if self["normamps"] > 0 else None
        ends = (start.bus, end.bus)
        return Span(self, name, ends, frozenset(phases), ohms / base, capacity, siemens * base)


class _Conductors(NamedTuple):
    impedance: Impedance
    geometry: Geometry | None
    length: float
    unit: float | None


class Line(_Series):
    DEFAULTS: ClassVar = {"length": 1.0, "normamps": 0.0, "basefreq": 60.0}
    impedance = Impedance()
    geometry: Geometry | None = None
    unit: float | None = None
    """Of the length, in metres."""
    coded = False
    deri = True
    """OpenDSS's usual earth model, in which a wire's resistance follows from its Rdc."""
    discarded: _Conductors | None = None
    """What a trailing `Switch=y` took away."""

    def set(self, key: str, value: str, find: Find) -> None:
        if key == "phases" and (self.geometry or (self.coded and self.impedance.rmatrix)):
            return
        super().set(key, value, find)
        if key == "linecode":
            self._take_code(find(key, value))
        elif key == "units":
            if self.unit and not self.coded and self.impedance.metres is None:
                self.impedance = replace(self.impedance, metres=self.unit)
            self.unit = syntax.metres(value)
        elif key in SEQUENCE or key in MATRICES:
            changed = self.impedance.changed(key, value, self["basefreq"] or 60)
            self._take(replace(changed, metres=None) if changed.metres else changed)
            self.unit = None
        elif key == "earthmodel":
            self.deri = value[:1].lower() == "d"
        elif key == "switch":
            self._make_switch(syntax.flag(value))
        elif key in ("geometry", "spacing") or key in WIRE_LISTS:
            self._take_geometry(key, value, find)

    def _take(self, impedance: Impedance, geometry: Geometry | None = None) -> None:
        self.impedance, self.geometry, self.coded, self.discarded = impedance, geometry, False, None

    def _take_code(self, code: Element) -> None:
        assert isinstance(code, LineCode)
        self._take(code.impedance)
        self.coded, self.phases, self.stated["normamps"] = True, code.phases, code["normamps"]

    def _take_geometry(self, key: str, value: str, find: Find) -> None:
        geometry = Geometry("linegeometry", value if key == "geometry" else self.name, self.place)
        if key == "geometry":
            geometry.copy_from(find("linegeometry", value))
        else:
            if self.geometry:
                geometry.copy_from(self.geometry)
            geometry.set(key, value, find)
            geometry.reduce = True
        self._take(self.impedance, geometry)
        self.phases, self.stated["normamps"] = geometry.order, geometry.amps

    def _make_switch(self, switch: bool) -> None:
        self.switch = switch
        if switch:
            before = _Conductors(self.impedance, self.geometry, self["length"], self.unit)
            lost = self.geometry or (self.impedance.stated and self.impedance != _SWITCH)
            discarded = before if lost else self.discarded
            self._take(_SWITCH)
            self.discarded, self.stated["length"], self.unit = discarded, _SWITCH_LENGTH, None

    def restore(self, with_length: bool) -> None:
        """Undo what a trailing `Switch=y` did to the impedance."""
        if self.discarded:
            self.impedance, self.geometry, length, unit = self.discarded
            if with_length and self["length"] == _SWITCH_LENGTH:
                self.stated["length"], self.unit = length, unit

    def spans(self, levels: Mapping[str, Level], hertz: float) -> list[Span]:
        impedance = self.geometry.impedance(hertz, self.deri) if self.geometry else self.impedance
        length = self["length"]
        if self.unit and impedance.metres:
            length *= self.unit / impedance.metres
        start = self.terminal()
        level = levels[start.bus]
        ohms, nanofarads = per_phase(impedance, start.nodes, level.split)
        siemens = 2e-9 * math.pi * hertz * nanofarads
        return [self._span(self.name, level, ohms * length, siemens * length)]


class _Lumped(_Series):
    """In series if its second bus is another; else a shunt."""

    delta = False

    def set(self, key: str, value: str, find: Find) -> None:
        super().set(key, value, find)
        if key == "conn":
            self.delta = value.lower().startswith(("d", "ll"))

    def terminals(self) -> list[syntax.Terminal]:
        return super().terminals() if 1 in self.buses else [self.terminal()]

    @abstractmethod
    def ohms(self, level: Level, hertz: float) -> complex:
        """Of one phase of the equivalent star."""

    def _ohms_for(self, kvar: float, level: Level) -> float:
        if "kv" not in self.stated:
            kv = level.kv
        else:
            kv = self["kv"] / (ROOT_3 if self.phases > 1 or self._between_phases() else 1)
        return 1000 * self.phases * kv**2 / kvar if kvar else math.inf

    def _between_phases(self) -> bool:
        if self.phases > 1:
            return self.delta
        return self.delta and len(phase_nodes(self.terminal(0, conductors=2).nodes)) == 2

    def spans(self, levels: Mapping[str, Level], hertz: float) -> list[Span]:
        if len({end.bus for end in self.terminals()}) == 1:
            return []
        level = levels[self.terminal().bus]
        ohms = self.ohms(level, hertz)
        return [self._span(self.label, level, ohms if abs(ohms) < math.inf else 0j)]

    def shunt(self, level: Level, hertz: float) -> complex:
        ends = self.terminals()
        ohms = self.ohms(level, hertz)
        if ends[0].bus != ends[-1].bus or not 0 < abs(ohms) < math.inf:
            return 0j
        return 1000 * len(phase_nodes(ends[0].nodes)) * level.kv**2 / ohms.conjugate()


class Reactor(_Lumped):
    DEFAULTS: ClassVar = {"kvar": 100.0, "kv": 12.47, "normamps": 0.0}
    DEFAULTS |= {"r": 0.0, "x": 0.0, "lmh": 0.0}
    impedance = Impedance(r1=0, x1=0, r0=0, x0=0)
    given = "kvar"
    """The property that last gave the reactance."""

    def set(self, key: str, value: str, find: Find) -> None:
        super().set(key, value, find)
        if key in ("z", "z1"):
            self.stated["r"], self.stated["x"], *_ = (*syntax.numbers(value), 0.0, 0.0)
            self.given = "x"
        elif key in MATRICES:
            self.impedance, self.given = self.impedance.changed(key, value, 60), "matrix"
        elif key in ("kvar", "x", "lmh"):
            self.given = key

    def ohms(self, level: Level, hertz: float) -> complex:
        if self.given == "kvar":
            return complex(self["r"], self._ohms_for(self["kvar"], level))
        if self.given == "matrix":
            return per_phase(self.impedance, self.terminal().nodes, level.split)[0]
        x = self["x"] if self.given == "x" else 2e-3 * math.pi * hertz * self["lmh"]
        return complex(self["r"], x) / (3 if self._between_phases() else 1)


class Capacitor(_Lumped):
    DEFAULTS: ClassVar = {"kv": 12.47, "normamps": 0.0}
    given = "kvar"
    steps: tuple[float, ...] = (1200.0,)
    """In kvar or in microfarads, as `given` says."""
    states: tuple[float, ...] = ()
    resistance = 0.0

    def set(self, key: str, value: str, find: Find) -> None:
        super().set(key, value, find)
        if key in ("kvar", "cuf"):
            self.given, self.steps = key, _steps(value)
        elif key == "cmatrix":
            self.given, self.steps = "cuf", syntax.numbers(value)[:1]
        elif key == "numsteps" and len(self.steps) == 1:
            count = syntax.whole(value, most=1000)
            self.steps = (self.steps[0] / (count if self.given == "kvar" else 1),) * count
        elif key == "states":
            self.states = syntax.numbers(value)
        elif key == "r":
            self.resistance = sum(_steps(value)[:1])

    def ohms(self, level: Level, hertz: float) -> complex:
        off = {k for k, state in enumerate(self.states) if not state}
        amount = sum(step for k, step in enumerate(self.steps) if k not in off)
        if self.given == "kvar" or not amount:
            return complex(self.resistance, -self._ohms_for(amount, level))
        farads = 1e-6 * amount * (3 if self._between_phases() else 1)
        return complex(self.resistance, -1 / (2 * math.pi * hertz * farads))


def _steps(value: str) -> tuple[float, ...]:
    """An array, though people also write arithmetic here."""
    arithmetic = value.endswith(("+", "-", "*", "/"))
    return (syntax.number(value),) if arithmetic else syntax.numbers(value)
