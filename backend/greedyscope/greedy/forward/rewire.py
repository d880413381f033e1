"""Rewire: exchange lines, one for one, until none is over its capacity."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from greedyscope.greedy.basis import Basis, Exchange
from greedyscope.greedy.events import Status
from greedyscope.greedy.local_search import descend, toward
from greedyscope.greedy.solver import OutOfTimeError, Solver


@dataclass
class Rewire:
    basis: Basis
    solver: Solver
    status: Status = "overloaded"
    guided: bool = False
    """The search has stalled, and the exchanges now head for a basis that the solver found."""

    def __iter__(self) -> Iterator[Exchange]:
        for exchange in self._exchanges():
            yield exchange
            if self.basis.feasible:
                self.status = "feasible"
                return

    def _exchanges(self) -> Iterator[Exchange]:
        limits = self.basis.flows.limits
        # No exchange changes the flow on a pendant line.
        if all(peel.amount <= limits[peel.arc >> 1] for peel in self.solver.core.peeled):
            yield from descend(self.basis, locked=self.solver.problem.fixed)
        self.solver.progress("No single exchange helps; solving for a feasible basis")
        try:
            target = self.solver.find(self.solver.problem.fixed)
        except OutOfTimeError:
            return
        if target is None:
            self.status = "infeasible"
        else:
            self.guided = True
            yield from toward(self.basis, np.array(target.flows.closed))
