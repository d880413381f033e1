"""How good a configuration is: beside the optimum, and in an AC load flow."""

from fastapi import APIRouter

from greedyscope.analysis.optimum import Optimum, SearchProgress
from greedyscope.server.jobs import optimum as jobs
from greedyscope.server.relay import HeavyJob, Job
from greedyscope.server.routes import streams

router = APIRouter(tags=["optimum"])


@router.post("/optimum", **streams(Optimum | SearchProgress))
async def optimum(request: jobs.OptimumRequest) -> Job:
    """`progress` with the best cost and bound so far, then one `optimum`. Hang up to cancel."""
    return HeavyJob(jobs.optimum, request)
