"""Worker processes. A job that is abandoned, or that crashes, costs one worker and nothing else."""

import asyncio
import os
import pickle
import sys
from collections import deque
from collections.abc import AsyncIterator, Callable, Coroutine
from contextlib import asynccontextmanager, suppress
from typing import Any

from greedyscope.server.worker import END
from greedyscope.server.workshop import Workshop

_KEPT_WARM = 2
_MOST_IDLE = 4
_MOST = 24
# A worker takes about a second to start, so a queue that is moving is not worth a new one.
_STALLED = 0.25
_GRACE = 0.15


class WorkerDiedError(Exception):
    pass


class Worker:
    def __init__(self, process: asyncio.subprocess.Process) -> None:
        assert process.stdin
        assert process.stdout
        self.process, self._in, self._out = process, process.stdin, process.stdout
        self.busy = True

    def begin(self, shop: Workshop, job: Callable[..., object], arguments: object) -> None:
        self.busy = True
        self._in.write(pickle.dumps((shop, job, arguments)))

    async def head(self) -> bytes:
        line = await self._out.readline()
        if not line.endswith(b"\n"):
            raise WorkerDiedError
        return line

    async def read(self) -> bytes:
        """The next piece of the answer. After the last, `busy` is false."""
        piece = await self._out.read(1 << 20)
        if not piece:
            raise WorkerDiedError
        self.busy = not piece.endswith(END)
        return piece.removesuffix(END)

    async def drain(self) -> None:
        while self.busy:
            await self.read()

    async def stop(self) -> None:
        with suppress(ProcessLookupError):
            self.process.kill()
        self._in.close()
        await self._out.read()
        await self.process.wait()


class Pool:
    def __init__(self, shop: Workshop) -> None:
        self.shop = shop
        self._workers: set[Worker] = set()
        self._idle: list[Worker] = []
        self._waiting: deque[asyncio.Future[Worker]] = deque()
        self._chores: set[asyncio.Task[None]] = set()
        self._last_freed = 0.0

    @asynccontextmanager
    async def running(self) -> AsyncIterator[None]:
        try:
            await asyncio.gather(*(self._start() for _ in range(_KEPT_WARM)))
            self._later(self._tend())
            yield
        finally:
            for chore in self._chores:
                chore.cancel()
            await asyncio.gather(*self._chores, return_exceptions=True)
            await asyncio.gather(*(worker.stop() for worker in self._workers))

    @asynccontextmanager
    async def working(
        self, job: Callable[..., object], *arguments: object
    ) -> AsyncIterator[Worker]:
        worker = await self._take()
        try:
            worker.begin(self.shop, job, arguments)
            yield worker
        finally:
            self._later(self._recover(worker))

    async def _take(self) -> Worker:
        while self._idle:
            if (worker := self._idle.pop()).process.returncode is None:
                return worker
            self._later(self._retire(worker))
        turn: asyncio.Future[Worker] = asyncio.get_running_loop().create_future()
        self._waiting.append(turn)
        try:
            return await turn
        except asyncio.CancelledError:
            if turn.done() and not turn.cancelled():
                self._free(turn.result())
            raise

    async def _recover(self, worker: Worker) -> None:
        """A job that is nearly done may finish; any other is killed."""
        try:
            await asyncio.wait_for(worker.drain(), _GRACE)
        except (TimeoutError, WorkerDiedError):
            await self._retire(worker)
        else:
            self._free(worker)

    def _free(self, worker: Worker) -> None:
        self._last_freed = asyncio.get_running_loop().time()
        while self._waiting:
            if not (turn := self._waiting.popleft()).done():
                turn.set_result(worker)
                return
        if len(self._idle) < _MOST_IDLE:
            self._idle.append(worker)
        else:
            self._later(self._retire(worker))

    async def _retire(self, worker: Worker) -> None:
        await worker.stop()
        self._workers.discard(worker)

    async def _tend(self) -> None:
        """Add a worker while long jobs hold all the others."""
        while True:
            await asyncio.sleep(_STALLED / 5)
            stalled = asyncio.get_running_loop().time() - self._last_freed > _STALLED
            short = len(self._workers) < _KEPT_WARM or (stalled and not self._idle)
            if short and len(self._workers) < _MOST:
                with suppress(OSError, WorkerDiedError):
                    await self._start()

    async def _start(self) -> None:
        process = await asyncio.create_subprocess_exec(
            # -P keeps the working folder, with whatever is in it, off the import path.
            *(sys.executable, "-P", "-m", "greedyscope.server.worker"),
            stdin=asyncio.subprocess.PIPE,
            stdout=asyncio.subprocess.PIPE,
            env={"OMP_NUM_THREADS": "1", "OPENBLAS_NUM_THREADS": "1", **os.environ},
        )
        worker = Worker(process)
        self._workers.add(worker)
        try:
            await worker.drain()
        except WorkerDiedError:
            await self._retire(worker)
            raise
        self._free(worker)

    def _later(self, chore: Coroutine[Any, Any, None]) -> None:
        task = asyncio.create_task(chore)
        self._chores.add(task)
        task.add_done_callback(self._chores.discard)
