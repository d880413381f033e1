"""One answer for all who ask the same thing at the same time, as a class does."""

import asyncio
from collections.abc import AsyncGenerator, Hashable
from contextlib import aclosing

from starlette.types import Message, Send

# Up to here an answer is kept for latecomers. Past it, the work waits for the slowest listener.
_KEPT_BYTES = 2_000_000


class Broadcasts:
    def __init__(self) -> None:
        self._under_way: dict[Hashable, _Broadcast] = {}

    async def listen(
        self, key: Hashable, answer: AsyncGenerator[Message, None], send: Send
    ) -> None:
        """Send the answer that is under way for this key, or else this one."""
        broadcast = self._under_way.get(key)
        if broadcast is None or not broadcast.joinable:
            broadcast = self._under_way[key] = _Broadcast(answer)
        try:
            await broadcast.listen(send)
        finally:
            if self._under_way.get(key) is broadcast and not broadcast.joinable:
                del self._under_way[key]


class _Broadcast:
    """The work stops when its last listener leaves."""

    def __init__(self, answer: AsyncGenerator[Message, None]) -> None:
        self._so_far: list[Message] | None = []
        self._listeners: set[asyncio.Queue[Message | None]] = set()
        self._work = asyncio.create_task(self._spread(answer))

    @property
    def joinable(self) -> bool:
        return self._so_far is not None

    async def listen(self, send: Send) -> None:
        queue: asyncio.Queue[Message | None] = asyncio.Queue()
        for earlier in self._so_far or ():
            queue.put_nowait(earlier)
        self._listeners.add(queue)
        try:
            while message := await queue.get():
                await send(message)
                queue.task_done()
            await self._work
        finally:
            self._listeners.remove(queue)
            _release(queue)
            if not self._listeners:
                self._so_far = None
                self._work.cancel()

    async def _spread(self, answer: AsyncGenerator[Message, None]) -> None:
        size = 0
        try:
            async with aclosing(answer):
                async for message in answer:
                    size += len(message.get("body", b""))
                    for queue in self._listeners:
                        queue.put_nowait(message)
                    if self._so_far is not None and size <= _KEPT_BYTES:
                        self._so_far.append(message)
                    else:
                        self._so_far = None
                        await asyncio.gather(*(queue.join() for queue in self._listeners))
        finally:
            self._so_far = None
            for queue in self._listeners:
                queue.put_nowait(None)


def _release(queue: asyncio.Queue[Message | None]) -> None:
    """Let the work go on without a listener that has left."""
    while True:
        try:
            queue.task_done()
        except ValueError:
            return
