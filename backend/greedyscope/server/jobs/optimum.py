"""The optimum, and the AC check."""

from collections.abc import Iterator

from pydantic import ConfigDict, Field

from greedyscope import limits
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


def optimum(shop: Workshop, request: OptimumRequest) -> Iterator[Optimum]:
    seconds = min(request.time_limit, limits.current().solver_seconds)
    network = shop.network(request.network)
    yield find_optimum(network, seconds, request.ignore_capacities, shop.send)
