"""The optimum: the feasible basis of least cost, with a proof where time allows."""

from greedyscope.analysis.optimum.messages import Optimum, SearchProgress
from greedyscope.analysis.optimum.search import TIME_LIMIT, find_optimum

__all__ = ["TIME_LIMIT", "Optimum", "SearchProgress", "find_optimum"]
