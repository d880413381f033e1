"""Everything but the network that decides a run."""

from pydantic import Field

from greedyscope.greedy.events import Arc, Model


class Settings(Model):
    oracle: str = "forward"
    selector: str = "sampler"
    rewire: bool = True
    """Exchange lines if the greedy result overloads one."""
    improve: bool = False
    """Then exchange lines, within capacity, while the cost falls."""
    picks: list[Arc] = Field(default=[])
    """Arcs that the first greedy steps take in place of the selector's choice."""
    time_limit: float = Field(default=10.0, gt=0, le=3600)
    """Seconds for each question to the exact solver."""
