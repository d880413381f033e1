"""The table behind a greedy step: every admissible arc, its verdict, and its place in the queue."""

import math
from collections import defaultdict

import numpy as np

from greedyscope.greedy import narration
from greedyscope.greedy.algorithm import Offer
from greedyscope.greedy.course import Course
from greedyscope.greedy.custom import CustomSelector
from greedyscope.greedy.events import Arc, Candidate, Explanation, Island, Outcome, SuperNode
from greedyscope.greedy.forward.oracle import Forward
from greedyscope.greedy.forward.sampler import weight
from greedyscope.greedy.frontier import Frontier
from greedyscope.greedy.protocols import Verdicts
from greedyscope.greedy.ranking import criteria, ranked
from greedyscope.greedy.selectors import Relaxed
from greedyscope.network.problem import Problem


def arc_of(problem: Problem, arc: int) -> Arc:
    line = problem.lines[arc >> 1].id
    return Arc(line=line, from_=problem.tail_id(arc), to=problem.tail_id(arc ^ 1))


def _outcome(verdicts: Verdicts, row: int) -> Outcome:
    if verdicts.accepted[row]:
        return "accepted"
    return "unknown" if verdicts.undecided[row] else "refused"


def explain(course: Course, offer: Offer) -> Explanation:
    arcs, accepted = offer.admissible, offer.verdicts.accepted
    order = ranked(criteria(course.selector, arcs, accepted), accepted)
    order += np.flatnonzero(~accepted).tolist()
    return Explanation(
        t=course.t + 1,
        offer=narration.offer(offer),
        arcs=candidates(course, offer, order),
        condensed=_condensed(course, arcs) if isinstance(course.oracle, Forward) else [],
    )


def candidates(course: Course, offer: Offer, rows: list[int]) -> list[Candidate]:
    arcs, selector = offer.admissible, course.selector.selector
    blank = np.full(len(arcs), np.nan)
    weights = np.where(arcs.idle, np.nan, weight(arcs))
    meshed = selector.sizes[arcs.arcs >> 1] if isinstance(selector, Relaxed) else blank
    scores = blank
    if isinstance(selector, CustomSelector):
        scores = selector.scores(arcs, offer.verdicts.accepted)

    def candidate(row: int) -> Candidate:
        reason = offer.verdicts.reason(row)
        return Candidate(
            arc=arc_of(course.problem, int(arcs.arcs[row])),
            outcome=_outcome(offer.verdicts, row),
            code=reason.code,
            reason=reason.sentence,
            amount=arcs.amount[row],
            marginal=arcs.marginal[row],
            idle=bool(arcs.idle[row]),
            overloads=bool(arcs.overloads[row]),
            pendant=bool(arcs.pendant[row]),
            weight=_finite(weights[row]),
            relaxed_flow=_finite(meshed[row]),
            score=_finite(scores[row]),
        )

    return [candidate(row) for row in rows]


def islands(course: Course) -> list[Island]:
    if not isinstance(course.oracle, Forward):
        return []
    ground = course.ground
    copies = np.bincount(np.array(ground.origin, dtype=np.intp))
    return [
        Island(
            lines=course.problem.line_ids(lines),
            roots=[ground.name(root) for root in ground.roots(nodes)],
            shares={
                ground.name(node): ground.values[node]
                for node in nodes
                if copies[ground.origin[node]] > 1
            },
        )
        for lines, (nodes,) in ground.stages
    ]


def _condensed(course: Course, arcs: Frontier) -> list[SuperNode]:
    forest, concad = arcs.forest, arcs.concad
    sinks = concad.super_sinks()
    groups: dict[tuple[bool, int], list[int]] = defaultdict(list)
    for part in course.ground.stages[concad.stage].parts:
        for node, rooted, tree, sink in zip(
            part, concad.rooted[part], forest.tree[part].tolist(), sinks[part].tolist(), strict=True
        ):
            groups[bool(rooted), tree if rooted else sink].append(node)
    pendants = set(sinks[arcs.heads[arcs.pendant]].tolist())
    return [
        SuperNode(
            kind="source" if rooted else "sink",
            nodes=[course.ground.name(node) for node in nodes],
            balance=math.fsum(forest.values[node] for node in nodes),
            pendant=not rooted and label in pendants,
        )
        for (rooted, label), nodes in groups.items()
    ]


def _finite(value: float) -> float | None:
    return float(value) if math.isfinite(value) else None
