"""Spread batches over worker processes, and give the results back in order."""

from __future__ import annotations

import gc
import multiprocessing
import signal
from collections import deque
from itertools import islice
from typing import Any, Callable, Iterable, Iterator, TypeVar

from .errors import TaggerError

Item = TypeVar("Item")
Answer = TypeVar("Answer")


def in_parallel(
    function: Callable[[Item], Answer], items: Iterable[Item], jobs: int
) -> Iterator[Answer]:
    """map(function, items). Each worker holds one batch at a time, so memory is bounded.

    A worker has a pipe to itself: if it dies the pipe closes, where a shared queue would hang.
    """
    todo = iter(items)
    workers = []
    busy: deque[Any] = deque()
    try:
        first = list(islice(todo, jobs))  # no more workers than batches
        for _ in first:
            ours, theirs = multiprocessing.Pipe()
            worker = multiprocessing.Process(target=serve, args=(theirs, ours), daemon=True)
            worker.start()
            theirs.close()
            workers.append(worker)
            busy.append(ours)
        for pipe in busy:
            pipe.send(function)
        for pipe, batch in zip(busy, first):
            pipe.send(batch)
        while busy:
            following = next(todo, None)  # read while the workers work
            pipe = busy.popleft()
            answer = pipe.recv()
            if isinstance(answer, TaggerError):
                raise answer
            if following is not None:
                pipe.send(following)
                busy.append(pipe)
            yield answer
    except (EOFError, OSError) as error:
        raise TaggerError(
            "a worker process died, perhaps out of memory; try fewer --jobs"
        ) from error
    finally:
        for worker in workers:
            worker.kill()
            worker.join()


def serve(pipe: Any, parents_end: Any) -> None:
    parents_end.close()  # or the parent's death would not close the pipe
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to handle
    gc.disable()
    try:
        function = pipe.recv()
        while True:
            batch = pipe.recv()
            try:
                pipe.send(function(batch))
            except TaggerError as error:
                pipe.send(error)
    except (EOFError, OSError):
        return
