"""A power network put together element by element, for formats that list balanced elements."""

from dataclasses import dataclass, field
from typing import Any

from greedyscope.errors import InputError
from greedyscope.readers.reading import Question, Reading
from greedyscope.words import named

KILO = 1000.0


@dataclass
class Grid:
    """Powers are in kW and kvar, and impedances in ohms over 1000·kV²."""

    nodes: dict[str, dict[str, Any]] = field(default_factory=dict)
    lines: list[dict[str, Any]] = field(default_factory=list)

    def add_bus(self, bus: str, kv: float, slack: bool = False) -> None:
        self.nodes[bus] = {"id": bus, "slack": slack, "kv": kv or None, "demand_kvar": 0.0}

    def add_load(self, bus: str, power: complex) -> None:
        """A negative load is generation."""
        self._add(bus, "supply" if power.real < 0 else "demand", abs(power.real))
        self._add(bus, "demand_kvar", power.imag)

    def add_shunt(self, bus: str, drawn: complex) -> None:
        self._add(bus, "shunt_kw", drawn.real)
        self._add(bus, "shunt_kvar", -drawn.imag)

    def add_line(self, name: str, ends: tuple[str, str], impedance: complex, **more: Any) -> None:
        line = {"id": name, "from": ends[0], "to": ends[1], "cost": impedance.real}
        self.lines.append({**line, "reactance": impedance.imag, **more})

    def ensure_source(self, reading: Reading, generators: list[str], lack: str) -> None:
        """Ask for a slack if the file marks none, which `lack` says in the format's own words."""
        if not self.nodes or any(node["slack"] for node in self.nodes.values()):
            return
        guess = next(bus for bus in [*generators, *self.nodes] if bus in self.nodes)
        question = Question(key="source", label="Sources", kind="nodes", value=guess, guessed=True)
        chosen = [name.strip() for name in reading.ask(question).split(",") if name.strip()]
        if unknown := [name for name in chosen if name not in self.nodes]:
            raise InputError(
                f'"source" names {named("node", unknown)}, which the file lacks. '
                "Give bus numbers with commas between them."
            )
        for name in chosen:
            self.nodes[name]["slack"] = True
        if chosen:
            reading.notes.append(f"{lack}, so the network is fed from {named('node', chosen)}.")

    def document(self, name: str, reading: Reading) -> dict[str, Any]:
        if loops := [line["id"] for line in self.lines if line["from"] == line["to"]]:
            reading.notes.append(f"Left out, with both ends on one bus: {named('line', loops)}.")
        lines = [line for line in self.lines if line["from"] != line["to"]]
        if negative := [line["id"] for line in lines if line["cost"] < 0]:
            reading.notes.append(
                "A negative resistance, as equivalent circuits can have, is taken as 0: "
                f"{named('line', negative)}."
            )
        return {
            "name": name,
            "unit": "kW",
            "nodes": [_rounded(node) for node in self.nodes.values()],
            "lines": [_rounded(line | {"cost": max(line["cost"], 0.0)}) for line in lines],
        }

    def _add(self, bus: str, key: str, amount: float) -> None:
        self.nodes[bus][key] = self.nodes[bus].get(key, 0.0) + amount


def _rounded(row: dict[str, Any]) -> dict[str, Any]:
    """Without the noise of unit conversions, so that 0.09 MW is 90 kW and not 90.00000000000001."""
    return {
        key: float(f"{value:.12g}") + 0.0 if isinstance(value, float) else value
        for key, value in row.items()
    }
