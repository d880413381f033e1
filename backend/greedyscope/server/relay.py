"""A response that a worker writes, and that stops the work when its client leaves."""

import asyncio
import json
from collections.abc import Callable
from typing import Concatenate, ParamSpec

from fastapi.responses import JSONResponse, Response
from starlette.types import Receive, Scope, Send

from greedyscope.greedy.events import Failure
from greedyscope.server.messages import Refusal
from greedyscope.server.pool import Pool, WorkerDiedError
from greedyscope.server.worker import frame
from greedyscope.server.workshop import Workshop

_P = ParamSpec("_P")
_DIED = (
    "The process doing this work ended without an answer. It may have run out of memory, or an "
    "oracle of your own would not stop. The server's log has more."
)


def refusal(status: int, body: Refusal) -> JSONResponse:
    return JSONResponse(body.model_dump(), status)


class Job(Response):
    def __init__(
        self, job: Callable[Concatenate[Workshop, _P], object], *arguments: _P.args, **_: _P.kwargs
    ) -> None:
        super().__init__()
        self._job, self._arguments = job, arguments

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def client_left() -> None:
            while (await receive())["type"] != "http.disconnect":
                pass

        relay = asyncio.create_task(self._relay(scope, receive, send))
        watch = asyncio.create_task(client_left())
        try:
            await asyncio.wait([relay, watch], return_when=asyncio.FIRST_COMPLETED)
            if relay.done():
                relay.result()
        finally:
            relay.cancel()
            watch.cancel()

    async def _relay(self, scope: Scope, receive: Receive, send: Send) -> None:
        pool: Pool = scope["app"].state.pool
        async with pool.working(self._job, *self._arguments) as worker:
            try:
                status, headers = json.loads(await worker.head())
            except WorkerDiedError:
                return await refusal(500, Refusal(detail=_DIED))(scope, receive, send)
            raw = [(name.encode(), value.encode()) for name, value in headers.items()]
            await send({"type": "http.response.start", "status": status, "headers": raw})
            try:
                while worker.busy:
                    body = await worker.read()
                    await send(
                        {"type": "http.response.body", "body": body, "more_body": worker.busy}
                    )
            except WorkerDiedError:
                body = b"\n\n" + frame(Failure(detail=_DIED))
                await send({"type": "http.response.body", "body": body})


class HeavyJob(Job):
    """A job that may search for a long time."""


class EventStream(Response):
    """Tells the API description that a route answers with Server-Sent Events."""

    media_type = "text/event-stream"
