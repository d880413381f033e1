"""Exports that need the server. The page writes SVG, PNG and TikZ by itself."""

from fastapi import APIRouter
from fastapi.responses import HTMLResponse, Response

from greedyscope.server.jobs import exports as jobs
from greedyscope.server.messages import RunSpec
from greedyscope.server.relay import HeavyJob, Job

router = APIRouter(tags=["exports"])


class GifResponse(Response):
    media_type = "image/gif"


@router.post("/exports/page", response_class=HTMLResponse)
async def export_page(request: RunSpec) -> Job:
    """The run as one HTML file, which plays from disk with no server or network."""
    return HeavyJob(jobs.page, request)


@router.post("/exports/gif", response_class=GifResponse)
async def export_gif(request: jobs.GifRequest) -> Job:
    """Pack frames into a GIF that loops."""
    return Job(jobs.gif, request)
