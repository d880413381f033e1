"""Every arc's standing over a whole run, told only where it changes."""

import numpy as np

from greedyscope.analysis.messages import ArcHistory, History, Span
from greedyscope.analysis.standings import Standings
from greedyscope.greedy.algorithm import Offer
from greedyscope.greedy.course import Course
from greedyscope.greedy.custom import UserCodeError
from greedyscope.greedy.explanation import arc_of


def record_history(course: Course) -> History:
    standings = Standings(course)
    spans: list[list[Span]] = [[] for _ in course.problem.tails]
    before = np.full_like(standings.codes, -1)
    steps, failure = 0, None
    try:
        for t, beat in standings:
            steps += beat is not None
            refusals = _refusals(beat) if isinstance(beat, Offer) else {}
            for arc in {*np.flatnonzero(standings.codes != before).tolist(), *refusals}:
                standing, code = standings[arc], refusals.get(arc, "")
                if not spans[arc] or (spans[arc][-1].standing, spans[arc][-1].code) != (
                    standing,
                    code,
                ):
                    spans[arc].append(Span(t=t, standing=standing, code=code))
            before = standings.codes.copy()
    except UserCodeError as error:
        failure = error.failure
    arcs = [ArcHistory(arc=arc_of(course.problem, k), spans=own) for k, own in enumerate(spans)]
    return History(steps=steps, arcs=arcs, failure=failure)


def _refusals(offer: Offer) -> dict[int, str]:
    rows = np.flatnonzero(offer.verdicts.refused).tolist()
    return {int(offer.admissible.arcs[row]): offer.verdicts.reason(row).code for row in rows}
