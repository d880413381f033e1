"""The paper's bound as a claim to check: its verdict, its assumptions and its figures."""

from greedyscope.analysis.bounds.check import check_bound, search_and_check
from greedyscope.analysis.bounds.messages import VERDICTS, BoundCheck, SearchSpace
from greedyscope.analysis.bounds.space import search_space

__all__ = [
    "VERDICTS",
    "BoundCheck",
    "SearchSpace",
    "check_bound",
    "search_and_check",
    "search_space",
]
