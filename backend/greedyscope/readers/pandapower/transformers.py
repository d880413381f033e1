"""A transformer's nameplate as one series impedance a winding, as pandapower models it."""

import cmath
import math
from dataclasses import dataclass

from greedyscope.readers.grid import KILO
from greedyscope.readers.pandapower.frames import Row

SIDES = ("hv", "mv", "lv")


@dataclass(frozen=True)
class Winding:
    mva: float
    hv_kv: float
    lv_kv: float
    """Both voltages are at the present tap."""
    impedance: complex
    """Per unit of 1 MVA."""
    no_load: complex
    """The kW and kvar that the core draws."""


def two_winding(row: Row) -> Winding:
    mva = row.positive("sn_mva")
    return Winding(
        mva=mva,
        hv_kv=row.positive("vn_hv_kv") * _tap_factor(row, "hv"),
        lv_kv=row.positive("vn_lv_kv") * _tap_factor(row, "lv"),
        impedance=_short_circuit(row, "") / mva,
        no_load=_no_load(row, mva),
    )


def three_winding(row: Row) -> dict[str, Winding]:
    """The star equivalent: from the high side to the star point, and from there to each other."""
    mva = {side: row.positive(f"sn_{side}_mva") for side in SIDES}
    # The columns hv, mv and lv hold the tests hv-mv, mv-lv and lv-hv, each on its smaller rating.
    following = dict(zip(SIDES, ("mv", "lv", "hv"), strict=True))
    tests = {s: _short_circuit(row, f"_{s}") / min(mva[s], mva[following[s]]) for s in SIDES}
    windings = {}
    for side in SIDES:
        high, low = row.positive("vn_hv_kv"), row.positive(f"vn_{side}_kv")
        factor = _tap_factor(row, side)
        at_star = row.flag("tap_at_star_point")
        if at_star:
            factor = 1 / factor
        on_high_end = (side == "hv") != at_star
        windings[side] = Winding(
            mva=mva[side],
            hv_kv=high * factor if on_high_end else high,
            lv_kv=low if on_high_end else low * factor,
            impedance=sum(tests.values()) / 2 - tests[following[side]],
            no_load=_no_load(row, mva[side]) if side == "hv" else 0,
        )
    return windings


def _short_circuit(row: Row, suffix: str) -> complex:
    size, real = row.number(f"vk{suffix}_percent"), row.number(f"vkr{suffix}_percent")
    return complex(real, math.copysign(_other_leg(size, real), size)) / 100


def _no_load(row: Row, mva: float) -> complex:
    kw = row.number("pfe_kw", 0.0)
    return complex(kw, _other_leg(row.number("i0_percent", 0.0) / 100 * mva * KILO, kw))


def _other_leg(hypotenuse: float, leg: float) -> float:
    return math.sqrt(max(hypotenuse**2 - leg**2, 0.0))


def _tap_factor(row: Row, side: str) -> float:
    """By how much the tap changers on one side raise its voltage."""
    factor = 1.0
    for tap in ("tap", "tap2"):
        # Version 3 names the kind of changer; version 2 marks only the pure phase shifters.
        kind = row.cells.get(f"{tap}_changer_type", "Ratio")
        changes_ratio = kind in ("Ratio", "Symmetrical") and not row.flag(f"{tap}_phase_shifter")
        if changes_ratio and row.cells.get(f"{tap}_side") == side:
            neutral = row.number(f"{tap}_neutral", math.nan)
            steps = row.number(f"{tap}_pos", math.nan) - neutral
            rise = 0.0 if math.isnan(steps) else steps * row.number(f"{tap}_step_percent", 0.0)
            angle = math.radians(row.number(f"{tap}_step_degree", 0.0))
            factor *= abs(1 + cmath.rect(rise / 100, angle))
            if not 0.01 < factor < 100:
                raise row.fault(f"{tap}_pos", "Give a position within the changer's range.")
    return factor
