"""What stands at one bus: sources, loads and generation. And the controls that work a switch."""

import math
from typing import ClassVar

from greedyscope.readers.opendss import syntax
from greedyscope.readers.opendss.element import Element, Find


class Source(Element):
    DEFAULTS: ClassVar = {"basekv": 115.0}

    def __init__(self, kind: str, name: str, place: str) -> None:
        super().__init__(kind, name, place)
        self.buses[0] = "sourcebus"

    @property
    def phase_kv(self) -> float:
        """`basekv` lies between neighbouring phases, or from a single phase to earth."""
        across = 1 if self.phases == 1 else 2 * math.sin(math.pi / self.phases)
        return self["basekv"] / across


class Device(Element):
    """Draws or gives power. Its kvar follows from `pf`, unless `kvar` came later."""

    def set(self, key: str, value: str, find: Find) -> None:
        super().set(key, value, find)
        if key == "pf":
            self.stated.pop("kvar", None)

    def kw(self) -> float:
        return self["kw"]

    def kvar(self) -> float:
        if "kvar" in self.stated:
            return self.stated["kvar"]
        pf = self["pf"]
        return self.kw() * math.sqrt(1 - pf * pf) / pf if 0 < abs(pf) < 1 else 0.0

    def drawn(self) -> complex:
        """kW and kvar, negative where given."""
        return -complex(self.kw(), self.kvar())


class Machine(Device):
    """A new kW keeps the power factor that the last statement left."""

    DEFAULTS: ClassVar = {"kw": 1000.0, "kvar": 0.0, "pf": 0.88}

    def set(self, key: str, value: str, find: Find) -> None:
        super().set(key, value, find)
        if key == "kw":
            self.stated.pop("kvar", None)

    def settle(self) -> None:
        if "kvar" in self.stated and (kw := self.kw()):
            kvar = self.stated["kvar"]
            self.stated["pf"] = math.copysign(kw / math.hypot(kw, kvar), kw * kvar or 1)


class Load(Machine):
    DEFAULTS: ClassVar = Machine.DEFAULTS | {
        "kw": 10.0,
        "kva": 0.0,
        "xfkva": 0.0,
        "allocationfactor": 0.5,
        "kwh": 0.0,
        "kwhdays": 30.0,
        "cfactor": 4.0,
    }
    scales = True
    """Follows the circuit's LoadMult."""

    def set(self, key: str, value: str, find: Find) -> None:
        super().set(key, value, find)
        if key == "status":
            self.scales = value[:1].lower() == "v"
        elif key == "kw":
            self.stated.pop("kva", None)
        elif key == "kva":
            self.stated.pop("kvar", None)
        elif key in ("xfkva", "allocationfactor") and self["xfkva"] > 0:
            self._allocate(self["xfkva"] * self["allocationfactor"] * abs(self["pf"]))
        elif key in ("kwh", "kwhdays", "cfactor") and "kwh" in self.stated and self["kwhdays"]:
            self._allocate(self["kwh"] / (24 * self["kwhdays"]) * self["cfactor"])

    def _allocate(self, kw: float) -> None:
        self.stated["kw"] = kw
        self.stated.pop("kva", None)
        self.stated.pop("kvar", None)

    def kw(self) -> float:
        if "kva" not in self.stated:
            return self["kw"]
        if "kvar" in self.stated:
            return math.sqrt(max(self["kva"] ** 2 - self["kvar"] ** 2, 0.0))
        return self["kva"] * abs(self["pf"])

    def drawn(self) -> complex:
        return -super().drawn()


class Motor(Machine):
    def drawn(self) -> complex:
        return -super().drawn()


class Solar(Device):
    DEFAULTS: ClassVar = {
        "pmpp": 500.0,
        "%pmpp": 100.0,
        "irradiance": 1.0,
        "kva": 500.0,
        "%cutout": 20.0,
        "kvar": 0.0,
        "pf": 1.0,
    }

    def set(self, key: str, value: str, find: Find) -> None:
        super().set("%pmpp" if key == "pctpmpp" else key, value, find)

    def kw(self) -> float:
        panel = self["pmpp"] * self["irradiance"]
        if panel < self["kva"] * self["%cutout"] / 100:
            return 0.0
        return min(panel, self["pmpp"] * self["%pmpp"] / 100, self["kva"])


class Storage(Device):
    DEFAULTS: ClassVar = {
        "kwrated": 25.0,
        "%discharge": 100.0,
        "%charge": 100.0,
        "kvar": 0.0,
        "pf": 1.0,
    }
    state = "i"
    """Charging, discharging or idling, by its first letter."""

    def set(self, key: str, value: str, find: Find) -> None:
        super().set(key, value, find)
        if key == "state":
            self.state = value[:1].lower()
        elif key == "kw":
            kw = syntax.number(value)
            self.state = "d" if kw > 0 else "c" if kw < 0 else "i"
            if kw and self["kwrated"]:
                self.stated["%discharge" if kw > 0 else "%charge"] = 100 * abs(kw) / self["kwrated"]

    def kw(self) -> float:
        percent = {"d": self["%discharge"], "c": -self["%charge"]}.get(self.state, 0.0)
        return self["kwrated"] * percent / 100


class Control(Element):
    """A SwtControl, fuse, recloser or relay: each can hold another element open."""

    target = ""
    told = False
    """A present state was given, which `normal` does not override."""
    close: bool | None = None
    """An order that is yet to be carried out."""

    def set(self, key: str, value: str, find: Find) -> None:
        super().set(key, value, find)
        if key == "switchedobj" or (key == "monitoredobj" and not self.target):
            self.target = value
        elif key in ("action", "state") or (key == "normal" and not self.told):
            self.told = key != "normal"
            self.close = any(word[:1].lower() not in ("o", "t") for word in syntax.words(value))

    def copy_from(self, other: Element) -> None:
        super().copy_from(other)
        self.told = False

    def work(self, target: Element) -> None:
        target.switch |= self.kind != "fuse"
        if self.close is not None and self.enabled:
            target.operate(self.close)
        self.close = None
