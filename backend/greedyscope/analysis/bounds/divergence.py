"""Figure 2: the greedy run beside the optimum, step by step."""

import numpy as np

from greedyscope.analysis.bounds.messages import Divergence
from greedyscope.analysis.bounds.optima import Optima
from greedyscope.analysis.bounds.trace import Trace
from greedyscope.greedy.algorithm import Offer
from greedyscope.greedy.course import Course
from greedyscope.greedy.explanation import arc_of
from greedyscope.greedy.frontier import Frontier
from greedyscope.greedy.methods import Methods, OracleEntry
from greedyscope.greedy.protocols import Reason, Verdicts
from greedyscope.greedy.settings import Settings
from greedyscope.greedy.solver import OutOfTimeError


class _Within:
    """An oracle that accepts the lines of one basis."""

    def __init__(self, lines: frozenset[int], all_lines: int) -> None:
        self._has = np.isin(np.arange(all_lines), list(lines))

    def judge(self, admissible: Frontier) -> Verdicts:
        return Verdicts(self._has[admissible.arcs >> 1], lambda _: Reason("within", ""))


def divergence(trace: Trace, optima: Optima) -> Divergence:
    """After the steps that they share, the optimum takes its own lines by the smallest Δ."""
    problem = trace.problem
    optimum, shared, settled = _closest(trace, optima)
    oracle = _Within(optimum, len(problem.lines))
    entry = OracleEntry("", lambda _: oracle, lambda _: trace.course.ground)
    settings = Settings(oracle="optimum", selector="marginal", rewire=False)
    course = Course(problem.network, settings, Methods(oracles={"optimum": entry}))
    course.skip(arc_of(problem, arc) for arc in trace.arcs[trace.start : shared])
    built, costs = [], [0.0]
    for beat in course:
        if not isinstance(beat, Offer):
            built.append(beat.change.arc)
            costs.append(course.flows.cost)
    arcs = np.array(built, dtype=np.intp)
    along = course.flows.along(arcs)
    # A line without flow has no direction, so either arc of it will do.
    idle = np.abs(along) <= problem.epsilon
    arcs ^= np.where(idle, trace.observed[arcs ^ 1] & ~trace.observed[arcs], along < 0)
    unobserved = [arc for arc in arcs[trace.start :].tolist() if not trace.observed[arc]]
    return Divergence(
        t=None if shared == problem.basis_size else shared + 1,
        settled=settled,
        arcs=[arc_of(problem, arc) for arc in arcs.tolist()],
        costs=costs,
        unobserved=[arc_of(problem, arc) for arc in unobserved],
        sentence=_sentence(trace, shared, proved=optima.proved, settled=settled),
    )


def _closest(trace: Trace, optima: Optima) -> tuple[frozenset[int], int, bool]:
    """The optimum that shares most of the run's first steps, their number, and if that is sure."""
    lines = [arc >> 1 for arc in trace.arcs]
    if trace.complete and optima.offer(lines):
        return frozenset(lines), len(lines), True
    optimum = frozenset(optima.given.lines())
    for shared, line in enumerate(lines):
        if line in optimum:
            continue
        try:
            tied = optima.holding(lines[: shared + 1])
        except OutOfTimeError:
            return optimum, shared, False
        if tied is None:
            return optimum, shared, True
        optimum = tied
    return optimum, len(lines), True


def _sentence(trace: Trace, shared: int, *, proved: bool, settled: bool) -> str:
    if shared == trace.problem.basis_size:
        if proved:
            return "The run never diverges: it ends on an optimum."
        return "The run ends on a basis at least as cheap as the best one found."
    if shared == len(trace.arcs):
        return f"The run meets a dead end at step {shared + 1:,}, though it could have gone on."
    step = f"Step {shared + 1:,} closes {trace.problem.arc_name(trace.arcs[shared])}"
    if not proved:
        return f"{step}, a line that the best basis found leaves open."
    if not settled:
        return f"{step}, which this optimum leaves open. A tied one may follow the run for longer."
    return f"{step}, and from there on no optimum holds Sₜ."
