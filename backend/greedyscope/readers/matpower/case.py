"""From a case's matrices to the network document."""

import math
from typing import Any

from greedyscope.errors import Fault, InputError
from greedyscope.readers import bounds
from greedyscope.readers.grid import KILO, Grid
from greedyscope.readers.matpower.columns import BRANCH, BUS, BUS_TYPES, GEN
from greedyscope.readers.matpower.script import Script
from greedyscope.readers.reading import Reading
from greedyscope.readers.upload import File
from greedyscope.words import count, named, number

_Row = dict[str, float]
_MOST_FAULTS = 200

_USED = {
    "bus": (BUS, "BUS_I BUS_TYPE PD QD GS BS BASE_KV"),
    "gen": (GEN, "GEN_BUS PG QG GEN_STATUS"),
    "branch": (BRANCH, "F_BUS T_BUS BR_R BR_X BR_B RATE_A TAP BR_STATUS"),
}


def read_case(file: File, reading: Reading) -> dict[str, Any]:
    script = Script(file.text(), file.path)
    prefix = _struct_prefix(script)
    buses, branches, generators = (_rows(script, prefix, name) for name in ("bus", "branch", "gen"))
    base = script.get(f"{prefix}baseMVA")
    if base is None or base.size != 1 or not 0 < base.item() < math.inf:
        raise InputError(f"{file.path} needs a power base above 0, as in {prefix}baseMVA = 100.")
    _check_buses(f"{file.path}: {prefix}", buses, branches, generators)

    _settle_units(buses, branches, base.item(), reading)

    grid = Grid()
    _add_buses(grid, buses, reading)
    generators = [row for row in generators if _id(row["GEN_BUS"]) in grid.nodes]
    running = [_id(row["GEN_BUS"]) for row in generators if row["GEN_STATUS"] > 0]
    grid.ensure_source(reading, running, "No bus has type 3")
    _add_generators(grid, generators, reading)
    _add_branches(grid, branches, base.item() * KILO)
    if f"{prefix}dcline" in script.variables:
        reading.notes.append(f"The DC lines in {prefix}dcline, and their power, are not read.")
    if f"{prefix}bus3p" in script.variables:
        reading.notes.append(f"The three-phase part, from {prefix}bus3p on, is not read.")
    return grid.document(script.function or file.stem, reading)


def _struct_prefix(script: Script) -> str:
    """The name of the struct with its dot; nothing in version 1, which has no struct."""
    structs = [name.removesuffix("bus") for name in script.variables if name.endswith(".bus")]
    if script.output and (structs or script.output in script.variables):
        return f"{script.output}."
    return "mpc." if "mpc." in structs or "mpc" in script.variables else next(iter(structs), "")


def _id(bus: float) -> str:
    return f"{bus:.15g}"


def _rows(script: Script, prefix: str, table: str) -> list[_Row]:
    place = f"{script.path}: {prefix}{table}"
    matrix = script.get(prefix + table)
    if matrix is None or not matrix.size:
        if table == "gen":
            return []
        raise InputError(f"{place} is missing or empty. A case needs its buses and its branches.")
    bounds.check_size(script.path, len(matrix) * (table == "bus"), len(matrix) * (table != "bus"))
    numbers, used = _USED[table]
    columns = {name: numbers[name] for name in used.split()}
    if matrix.shape[1] < max(columns.values()):
        raise InputError(
            f"{place} has {count(matrix.shape[1], 'column')}. Give at least MATPOWER's first "
            f"{max(columns.values())}, up to {used.split()[-1]}."
        )
    rows = [{name: float(row[k - 1]) for name, k in columns.items()} for row in matrix.tolist()]
    faults = [
        Fault(message=f"{place}, row {k}: {name} comes to {value}. Correct it or its conversion.")
        for k, row in enumerate(rows, 1)
        for name, value in row.items()
        if not math.isfinite(value) and (name, value) != ("RATE_A", math.inf)
    ]
    if faults:
        raise InputError(faults[:_MOST_FAULTS])
    return rows


def _check_buses(
    place: str, buses: list[_Row], branches: list[_Row], generators: list[_Row]
) -> None:
    messages = []
    known: set[float] = set()
    for k, row in enumerate(buses, 1):
        if row["BUS_I"] in known:
            messages.append(f"bus, row {k}: bus {_id(row['BUS_I'])} is listed twice. Renumber it.")
        if row["BUS_TYPE"] not in BUS_TYPES.values():
            messages.append(f"bus, row {k}: the type is {row['BUS_TYPE']:g}. Give 1, 2, 3 or 4.")
        known.add(row["BUS_I"])
    for table, rows in (("branch", branches), ("gen", generators)):
        messages += [
            f"{table}, row {k}: there is no bus {_id(row[end])}. Add it or correct the number."
            for k, row in enumerate(rows, 1)
            for end in ("F_BUS", "T_BUS", "GEN_BUS")
            if end in row and row[end] not in known
        ]
    if messages:
        raise InputError(Fault(message=place + message) for message in messages[:_MOST_FAULTS])


def _add_buses(grid: Grid, buses: list[_Row], reading: Reading) -> None:
    isolated = []
    for row in buses:
        bus = _id(row["BUS_I"])
        if row["BUS_TYPE"] == BUS_TYPES["NONE"]:
            isolated.append(bus)
            continue
        grid.add_bus(bus, row["BASE_KV"], slack=row["BUS_TYPE"] == BUS_TYPES["REF"])
        grid.add_load(bus, complex(row["PD"], row["QD"]) * KILO)
        grid.add_shunt(bus, complex(row["GS"], -row["BS"]) * KILO)
    if isolated:
        reading.notes.append(
            f"Left out as isolated (type 4), with what is on them: {named('node', isolated)}."
        )


def _add_generators(grid: Grid, generators: list[_Row], reading: Reading) -> None:
    stopped = []
    for row in generators:
        bus = _id(row["GEN_BUS"])
        if row["GEN_STATUS"] <= 0:
            stopped.append(bus)
        elif not grid.nodes[bus]["slack"]:  # a slack's output is a result, not an input
            grid.add_load(bus, -complex(row["PG"], row["QG"]) * KILO)
    if stopped:
        reading.notes.append(
            f"Left out as out of service: {count(len(stopped), 'generator')}, "
            f"at {named('node', list(dict.fromkeys(stopped)))}."
        )


def _add_branches(grid: Grid, branches: list[_Row], base_kva: float) -> None:
    for k, row in enumerate(branches, 1):
        ends = _id(row["F_BUS"]), _id(row["T_BUS"])
        if all(end in grid.nodes for end in ends):
            grid.add_line(
                str(k),
                ends,
                complex(row["BR_R"], row["BR_X"]) / base_kva,
                capacity=row["RATE_A"] * KILO if 0 < row["RATE_A"] < math.inf else None,
                open=row["BR_STATUS"] <= 0,
                charging_kvar=row["BR_B"] * base_kva,
                tap=row["TAP"] or 1.0,
            )


def _settle_units(buses: list[_Row], branches: list[_Row], mva: float, reading: Reading) -> None:
    """Some feeders circulate in kW and ohms, without the statements that convert them."""
    megawatts, kv = sum(row["PD"] for row in buses), max(row["BASE_KV"] for row in buses)
    if not (1 < kv < 50 and megawatts > 50 * kv):
        return
    load = _unit(reading, "load-unit", "Unit of Pd and Qd", {"kw": "kW", "mw": "MW"})
    units = {"ohm": "Ω", "pu": "per unit"}
    impedance = _unit(reading, "impedance-unit", "Unit of r and x", units)
    reading.notes.append(
        f"In MATPOWER's units the load is {number(megawatts)} MW, which is a great deal at "
        f"{number(kv)} kV. Loads are read in {load}, and impedances in {impedance}."
    )
    for row in buses if load == "kW" else []:
        row["PD"], row["QD"] = row["PD"] / KILO, row["QD"] / KILO
    kv_at = {row["BUS_I"]: row["BASE_KV"] if row["BASE_KV"] > 1e-3 else kv for row in buses}
    for row in branches if impedance == "Ω" else []:
        per_ohm = mva / kv_at[row["F_BUS"]] ** 2
        row["BR_R"], row["BR_X"] = row["BR_R"] * per_ohm, row["BR_X"] * per_ohm


def _unit(reading: Reading, key: str, label: str, units: dict[str, str]) -> str:
    """The label of the chosen unit. The first is the guess."""
    return units[reading.choose(key, label, units, next(iter(units)), guessed=True)]
