"""The objects that a script has made so far."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import TypeVar

from greedyscope.errors import InputError
from greedyscope.readers.opendss import devices, geometry, lines, syntax
from greedyscope.readers.opendss.element import Element
from greedyscope.readers.opendss.transformers import Transformer

CLASSES: dict[str, type[Element]] = {
    "vsource": devices.Source,
    "line": lines.Line,
    "linecode": lines.LineCode,
    "reactor": lines.Reactor,
    "capacitor": lines.Capacitor,
    "load": devices.Load,
    "indmach012": devices.Motor,
    "generator": devices.Machine,
    "pvsystem": devices.Solar,
    "storage": devices.Storage,
    **dict.fromkeys(("transformer", "autotrans", "xfmrcode"), Transformer),
    **dict.fromkeys(("wiredata", "cndata", "tsdata"), geometry.Wire),
    **dict.fromkeys(("linegeometry", "linespacing"), geometry.Geometry),
    **dict.fromkeys(("swtcontrol", "fuse", "recloser", "relay"), devices.Control),
}

_E = TypeVar("_E")


@dataclass
class Circuit:
    name: str = ""
    elements: dict[tuple[str, str], Element] = field(default_factory=dict)
    """By class and name, in lower case."""
    coordinates: dict[str, tuple[float, float]] = field(default_factory=dict)
    voltage_bases: tuple[float, ...] = ()
    multipliers: dict[str, float] = field(default_factory=dict)
    """LoadMult and GenMult."""
    hertz: float = 60.0

    def find(self, kind: str, name: str) -> Element:
        element = self.elements.get((kind, name.lower()))
        if element is None:
            raise InputError(
                f"There is no {kind} {syntax.quoted(name)} at this point. Correct the name, "
                "define it earlier, or add the file that does."
            )
        return element

    def all(self, sort: type[_E]) -> list[_E]:
        return [e for e in self.elements.values() if isinstance(e, sort) and e.kind != "xfmrcode"]

    def of_kind(self, kind: str) -> Iterator[Element]:
        return (element for element in self.elements.values() if element.kind == kind)

    def work(self, control: devices.Control) -> bool:
        """Let a control act; False if what it switches is not there yet."""
        kind, _, name = control.target.lower().rpartition(".")
        target = self.elements.get((kind or "line", name))
        if target:
            control.work(target)
        return target is not None
