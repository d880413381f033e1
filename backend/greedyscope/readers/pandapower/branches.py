"""What joins two buses: lines, transformers, impedances and switches."""

import math

from greedyscope.readers.grid import KILO, Grid
from greedyscope.readers.pandapower import transformers
from greedyscope.readers.pandapower.buses import Buses
from greedyscope.readers.pandapower.frames import Net, Row, is_number

# What pandapower writes where the case that it converted had no rating.
_NO_RATING = (99999.0, 99.999)
_SWITCHED = {"l": "line", "t": "trafo", "t3": "trafo3w"}
# pandapower's load flow splits a switch's impedance at R/X = 2.
_SWITCH_ANGLE = complex(2, 1) / math.sqrt(5)


class Branches:
    """Adds them to the grid. A line keeps its index as its id; the others are "trafo 3"."""

    def __init__(self, net: Net, buses: Buses, grid: Grid) -> None:
        self._net, self._buses, self._grid = net, buses, grid
        self._switches: dict[str, list[Row]] = {}

    def add_all(self) -> None:
        couplers = []
        for row in self._net.rows("switch"):
            kind = str(row.cells.get("et"))
            if kind == "b":
                couplers.append(row)
            elif kind in _SWITCHED:
                element = f"{_SWITCHED[kind]} {row.reference('element')}"
                self._switches.setdefault(element, []).append(row)
            else:
                raise row.fault("et", "Give b, l, t or t3.")
        for row in self._net.rows("line"):
            self._add_line(row)
        for row in self._net.rows("trafo"):
            if ends := self._buses.ends(row, "hv_bus", "lv_bus"):
                winding = transformers.two_winding(row)
                self._add_winding(row.name, ends, winding, row, self._switches.get(row.name, []))
        for row in self._net.rows("trafo3w"):
            self._add_star(row)
        for row in self._net.rows("impedance"):
            self._add_impedance(row)
        for row in couplers:
            self._add_coupler(row)

    def _kv(self, bus: str) -> float:
        return float(self._grid.nodes[bus]["kv"])

    def _add(
        self,
        name: str,
        ends: tuple[str, str],
        impedance: complex,
        row: Row,
        switches: list[Row],
        *,
        capacity: float | None = None,
        leak: complex = 0,
        tap: float = 1.0,
    ) -> None:
        """`leak` is what the branch itself draws at 1 p.u."""
        is_open = not row.in_service or not all(s.flag("closed", default=True) for s in switches)
        self._grid.add_line(
            name,
            ends,
            impedance,
            capacity=capacity,
            open=is_open,
            switch=bool(switches),
            charging_kvar=-leak.imag,
            tap=tap,
        )
        if not is_open:
            for end in ends:
                self._grid.add_shunt(end, leak.real / 2)

    def _add_line(self, row: Row) -> None:
        if not (ends := self._buses.ends(row, "from_bus", "to_bus")):
            return
        kv, km, parallel = self._kv(ends[0]), row.number("length_km"), row.positive("parallel", 1.0)
        ohms = complex(row.number("r_ohm_per_km"), row.number("x_ohm_per_km", 0.0)) * km / parallel
        hertz = self._net.setting("f_hz")
        radians = math.tau * (hertz if isinstance(hertz, int | float) and is_number(hertz) else 50)
        siemens_per_km = complex(
            row.number("g_us_per_km", 0.0) * 1e-6, -radians * row.number("c_nf_per_km", 0.0) * 1e-9
        )
        self._add(
            row.index,
            ends,
            ohms / (KILO * kv**2),
            row,
            self._switches.get(row.name, []),
            capacity=_capacity(row, row.number("max_i_ka", 0.0), math.sqrt(3) * kv),
            leak=siemens_per_km * km * parallel * kv**2 * KILO,
        )

    def _add_winding(
        self,
        name: str,
        ends: tuple[str, str],
        winding: transformers.Winding,
        row: Row,
        switches: list[Row],
    ) -> None:
        high, low = winding.hv_kv / self._kv(ends[0]), winding.lv_kv / self._kv(ends[1])
        parallel = row.positive("parallel", 1.0)
        self._add(
            name,
            ends,
            winding.impedance * low**2 / (KILO * parallel),
            row,
            switches,
            capacity=_capacity(row, winding.mva),
            leak=winding.no_load * parallel / low**2,
            tap=high / low,
        )

    def _add_star(self, row: Row) -> None:
        """Three windings around a node of their own, at the voltage of the high side."""
        buses = {side: self._buses.of(row, f"{side}_bus") for side in transformers.SIDES}
        ends = {side: bus for side, bus in buses.items() if bus is not None}
        if len(ends) < 2:
            return
        star = row.name
        self._grid.add_bus(star, self._kv(ends["hv"]) if "hv" in ends else row.positive("vn_hv_kv"))
        windings = transformers.three_winding(row)
        for side, bus in ends.items():
            switches = [s for s in self._switches.get(star, []) if s.reference("bus") == bus]
            pair = (bus, star) if side == "hv" else (star, bus)
            self._add_winding(f"{star} {side}", pair, windings[side], row, switches)

    def _add_impedance(self, row: Row) -> None:
        if ends := self._buses.ends(row, "from_bus", "to_bus"):
            kva = row.positive("sn_mva") * KILO
            series = complex(row.number("rft_pu"), row.number("xft_pu", 0.0))
            shunts = (
                complex(row.number(f"g{k}_pu", 0.0), -row.number(f"b{k}_pu", 0.0)) for k in "ft"
            )
            self._add(row.name, ends, series / kva, row, [], leak=sum(shunts) * kva)

    def _add_coupler(self, row: Row) -> None:
        if ends := self._buses.ends(row, "bus", "element"):
            kv = self._kv(ends[0])
            impedance = row.number("z_ohm", 0.0) * _SWITCH_ANGLE / (KILO * kv**2)
            capacity = _capacity(row, row.number("in_ka", 0.0), math.sqrt(3) * kv)
            self._add(row.name, ends, impedance, row, [row], capacity=capacity)


def _capacity(row: Row, rating: float, mva_per_unit: float = 1.0) -> float | None:
    if rating <= 0 or any(math.isclose(rating, filler) for filler in _NO_RATING):
        return None
    allowed = (row.number("max_loading_percent", 0.0) or 100.0) / 100 * row.number("df", 1.0)
    return rating * mva_per_unit * allowed * row.positive("parallel", 1.0) * KILO
