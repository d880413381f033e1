"""Runs, and the questions that can be asked of one."""

from collections.abc import Iterator
from pathlib import Path

from greedyscope import oracle_file
from greedyscope.analysis.audit import audit_run
from greedyscope.analysis.history import record_history
from greedyscope.analysis.messages import Audit, History, Why
from greedyscope.analysis.why import explain_arc
from greedyscope.errors import InputError
from greedyscope.greedy.algorithm import Offer
from greedyscope.greedy.custom import UserCodeError
from greedyscope.greedy.events import Event, Explanation, Failure
from greedyscope.greedy.explanation import explain
from greedyscope.greedy.methods import ORACLES, SELECTORS, Methods
from greedyscope.greedy.recorder import Recorder
from greedyscope.server.messages import (
    ExplanationsRequest,
    MethodInfo,
    MethodList,
    OracleFile,
    RunRequest,
    RunSpec,
    WhyRequest,
)
from greedyscope.server.workshop import Workshop

_MOST_EXPLAINED = 50


def run(shop: Workshop, request: RunRequest) -> Iterator[Event]:
    course = shop.course(request, progress=request.progress)
    return iter(Recorder(course, request.sets, explain=request.explain))


def explanations(shop: Workshop, request: ExplanationsRequest) -> list[Explanation]:
    course, found = shop.course(request), []
    course.skip(request.taken)
    for beat in course:
        if course.t >= min(request.last, request.first + _MOST_EXPLAINED - 1):
            break
        if isinstance(beat, Offer) and course.t + 1 >= request.first:
            found.append(explain(course, beat))
    return found


def why(shop: Workshop, request: WhyRequest) -> Why:
    course = shop.course(request)
    course.skip(request.taken)
    return explain_arc(course, request.t, request.arc, ask_exact=request.exact)


def history(shop: Workshop, request: RunSpec) -> History:
    return record_history(shop.course(request))


def audit(shop: Workshop, request: RunSpec) -> Iterator[Audit]:
    yield audit_run(shop.course(request, progress=True))


def methods(shop: Workshop) -> MethodList:
    file, failure = revision(shop.oracle_file), None
    try:
        known = oracle_file.load(shop.oracle_file)
    except InputError as error:
        known, failure = Methods(), Failure(detail=str(error))
    except UserCodeError as error:
        known, failure = Methods(), error.failure
    oracles, selectors = (
        [
            MethodInfo(name=name, description=entry.description, own=name not in built_in)
            for name, entry in entries.items()
        ]
        for entries, built_in in ((known.oracles, ORACLES), (known.selectors, SELECTORS))
    )
    return MethodList(oracles=oracles, selectors=selectors, oracle_file=file, failure=failure)


def revision(path: Path | None) -> OracleFile | None:
    if path is None:
        return None
    try:
        status = path.stat()
    except OSError:
        return OracleFile(name=path.name, revision="missing")
    return OracleFile(name=path.name, revision=f"{status.st_mtime_ns}-{status.st_size}")
