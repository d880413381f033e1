"""Is there a feasible basis that holds these lines? A mixed-integer program, solved by SCIP."""

import math
import time
from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING, Any

from greedyscope.greedy.basis import Basis
from greedyscope.greedy.forward.pre_processor import Core, pre_process
from greedyscope.greedy.ground import arcs_around
from greedyscope.greedy.local_search import descend
from greedyscope.network.problem import Problem

if TYPE_CHECKING:
    from pyscipopt import Model


class OutOfTimeError(Exception):
    """Neither a basis nor a proof that there is none was found in time."""


@dataclass
class Solver:
    problem: Problem
    time_limit: float
    """Seconds for one question."""
    progress: Callable[[str], None] = lambda _stage: None
    solves: int = 0

    @cached_property
    def core(self) -> Core:
        return pre_process(self.problem)

    def repair(self, closed: Sequence[int], hint: Sequence[int]) -> Basis | None:
        """The cheap try: complete `closed` along `hint`, and exchange while the overload falls."""
        basis = Basis.of(self.problem, chain(closed, hint, range(len(self.problem.lines))))
        if not basis.feasible:
            deadline = time.monotonic() + self.time_limit
            for _ in descend(basis, locked=closed, for_cost=False):
                if basis.feasible or time.monotonic() > deadline:
                    break
        return basis if basis.feasible else None

    def find(self, closed: Sequence[int], one_of: Collection[int] = ()) -> Basis | None:
        """A feasible basis with all of `closed` and at least one of `one_of`, or None if proved."""
        limits = dict(enumerate(self.problem.limits()))
        return self._find(closed, one_of, limits, time.monotonic() + self.time_limit)

    def conflict(self, closed: Sequence[int]) -> list[int]:
        """Where `find` has proved that there is no basis: lines whose capacities suffice for that.

        Capacities are added as bases break them, then dropped where the proof stands without
        them. If time runs out the answer is still true, but may name more lines than it needs.
        """
        deadline, limits = time.monotonic() + self.time_limit, self.problem.limits()
        proved = [line for line, limit in enumerate(limits) if limit < math.inf]
        needed: dict[int, float] = {}
        try:
            while basis := self._find(closed, (), needed, deadline):
                needed |= {line: limits[line] for line in basis.flows.overloaded().tolist()}
                if basis.feasible:
                    raise ValueError("These lines have a feasible completion.")
            proved = sorted(needed)
            for line in proved:
                fewer = {other: limits[other] for other in proved if other != line}
                if not self._find(closed, (), fewer, deadline):
                    proved = sorted(fewer)
        except OutOfTimeError:
            pass
        return proved

    def _find(
        self,
        closed: Sequence[int],
        one_of: Collection[int],
        limits: Mapping[int, float],
        deadline: float,
    ) -> Basis | None:
        pendants = {peel.arc >> 1: peel.amount for peel in self.core.peeled}
        if any(amount > limits.get(line, math.inf) for line, amount in pendants.items()):
            return None
        if not self.core.lines:
            return Basis.of(self.problem, pendants)
        model, is_closed = _radial_model(self.problem, self.core, limits)
        for line in closed:
            if line in is_closed:
                model.addCons(is_closed[line] == 1)
        if one_of and pendants.keys().isdisjoint(one_of):
            model.addCons(sum(is_closed[line] for line in one_of) >= 1)
        while (lines := self._solve(model, is_closed, deadline)) is not None:
            basis = Basis.of(self.problem, chain(lines, pendants))
            if all(abs(basis.flows.x[line]) <= limit for line, limit in limits.items()):
                return basis
            # SCIP's tolerance is looser than ours, and this basis slipped through it.
            model.freeTransform()
            model.addCons(sum(is_closed[line] for line in lines) <= len(lines) - 1)
        return None

    def _solve(
        self, model: "Model", is_closed: dict[int, Any], deadline: float
    ) -> list[int] | None:
        if (seconds := deadline - time.monotonic()) <= 0:
            raise OutOfTimeError
        self.solves += 1
        model.setParam("limits/time", seconds)
        model.optimize()
        if model.getNSols():
            return [line for line, closed in is_closed.items() if model.getVal(closed) > 0.5]
        if model.getStatus() != "infeasible":
            raise OutOfTimeError
        return None


def _radial_model(
    problem: Problem, core: Core, limits: Mapping[int, float]
) -> tuple["Model", dict[int, Any]]:
    """Spanning trees of the 2-core, directed away from each part's largest source.

    Every other node has one parent. That still allows a loop cut off from the source, but only
    one that balances on its own. So each node that is not plainly a load must also receive a
    token that only the source hands out.
    """
    from pyscipopt import SCIP_PARAMSETTING, Model, quicksum

    around = arcs_around(len(problem.names), problem.tails, core.lines)
    total = sum(value for value in core.values if value > 0) or 1.0
    # Rounded, so that the solver sees the same numbers in any units.
    values = [round(value / total, 12) for value in core.values]
    parts = ([node for node in part if around[node]] for part in problem.parts)
    tops = {max(part, key=values.__getitem__) for part in parts if part}
    below = [node for node, arcs in enumerate(around) if arcs and node not in tops]
    uphill = sum(values[node] for node in below if values[node] > 0)
    wants_token = {node for node in below if values[node] > -1e-5}

    model = Model()
    model.hideOutput()
    model.setParam("misc/catchctrlc", False)
    model.setPresolve(SCIP_PARAMSETTING.FAST)
    model.setSeparating(SCIP_PARAMSETTING.OFF)
    feeds, flow, token = {}, {}, {}
    for line in core.lines:
        limit = round(min(limits.get(line, math.inf) / total, 1.0), 12)
        for arc in (2 * line, 2 * line + 1):
            head = problem.tails[arc ^ 1]
            feeds[arc] = model.addVar(vtype="B", ub=0 if head in tops else 1)
            flow[arc] = model.addVar(lb=-limit, ub=limit)
            least = max(-limit, -uphill - min(values[head], 0.0))
            model.addCons(flow[arc] <= limit * feeds[arc])
            model.addCons(flow[arc] >= least * feeds[arc])
            if wants_token:
                token[arc] = model.addVar()
                model.addCons(token[arc] <= len(wants_token) * feeds[arc])
        model.addCons(feeds[2 * line] + feeds[2 * line + 1] <= 1)
    for node in below:
        model.addCons(quicksum(feeds[arc ^ 1] for arc in around[node]) == 1)
        model.addCons(quicksum(flow[arc] - flow[arc ^ 1] for arc in around[node]) == values[node])
        if wants_token:
            received = quicksum(token[arc ^ 1] - token[arc] for arc in around[node])
            model.addCons(received == int(node in wants_token))
    return model, {line: feeds[2 * line] + feeds[2 * line + 1] for line in core.lines}
