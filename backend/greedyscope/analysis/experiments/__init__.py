"""The paper's numerical study done again, and a wider one on generated networks."""

from greedyscope.analysis.experiments.sweep import Sweep, SweepPoint, SweepSummary, run_sweep
from greedyscope.analysis.experiments.table import TableNote, TableRow, table_one

__all__ = [
    "Sweep",
    "SweepPoint",
    "SweepSummary",
    "TableNote",
    "TableRow",
    "run_sweep",
    "table_one",
]
