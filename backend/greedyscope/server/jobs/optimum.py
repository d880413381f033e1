"""The optimum, and the AC check."""

from collections.abc import Iterator

from pydantic import ConfigDict, Field

from greedyscope import limits
from greedyscope.analysis.ac import AcCheck, check_ac
from greedyscope.analysis.optimum import TIME_LIMIT, Optimum, find_optimum
from greedyscope.greedy.events import Model
from greedyscope.network.document import Id
from greedyscope.server.workshop import Workshop


class OptimumRequest(Model):
    model_config = ConfigDict(extra="forbid")

    network: Id
    time_limit: float = Field(default=TIME_LIMIT, gt=0, le=3600)
    """Seconds for the whole search. The server may allow fewer."""
    ignore_capacities: bool = False


class AcRequest(Model):
    model_config = ConfigDict(extra="forbid")

    network: Id
    open: list[Id] | None = Field(default=None, max_length=1_000_000)
    """The open lines of the configuration to hold against the file's: an `end` event's `open`."""


def ac(shop: Workshop, request: AcRequest) -> AcCheck:
    return check_ac(shop.network(request.network), request.open)


def optimum(shop: Workshop, request: OptimumRequest) -> Iterator[Optimum]:
    seconds = min(request.time_limit, limits.current().solver_seconds)
    network = shop.network(request.network)
    yield find_optimum(network, seconds, request.ignore_capacities, shop.send)
