"""Worker processes that run a function over batches, and return the results in order."""

from __future__ import annotations

import gc
import multiprocessing
import signal
import sys
from contextlib import suppress
from itertools import chain, islice
from multiprocessing.connection import wait
from typing import Any, Callable, Iterable, Iterator, TypeVar

from .errors import TaggerError, format_option

Item = TypeVar("Item")
Answer = TypeVar("Answer")


def map_in_processes(
    function: Callable[[Item], Answer], items: Iterable[Item], jobs: int
) -> Iterator[Answer]:
    """Yield function(item) for each item, computed in `jobs` processes.

    Each worker has its own pipe. If a worker dies its pipe closes, where a shared queue would hang.
    """
    if multiprocessing.current_process().daemon:  # a worker of a Pool or of Dask can have none
        yield from map(function, items)
        return
    todo = iter(items)
    first = list(islice(todo, jobs))  # no more workers than items
    workers, pipes, started = [], [], 0
    try:
        for _ in first:
            parent_end, worker_end = multiprocessing.Pipe()
            worker = multiprocessing.Process(
                target=_serve_requests, args=(worker_end, parent_end), daemon=True
            )
            worker.start()
            worker_end.close()
            workers.append(worker)
            pipes.append(parent_end)
        for pipe, worker in zip(pipes, workers):
            # On Windows, the pipe stays open if the worker dies before it has claimed its end.
            if pipe not in wait([pipe, worker.sentinel]):
                raise EOFError
            started += pipe.recv()
            pipe.send(function)
        for answer in _schedule_items(pipes, chain(first, todo)):
            if isinstance(answer, (TaggerError, MemoryError)):
                raise answer
            yield answer
    except (EOFError, OSError) as error:
        cause = f"a worker process died, perhaps out of memory; lower {format_option('jobs')}"
        if started < len(first):  # where workers are spawned, each runs the main script again
            guard = 'call it under `if __name__ == "__main__":`'
            cause = (
                f"a worker process could not start; "
                f"in a script, {guard}, or drop {format_option('jobs')}"
            )
        raise TaggerError(cause) from error
    finally:
        for worker in workers:
            worker.kill()
            worker.join()


def _schedule_items(idle: list[Any], items: Iterable[Any]) -> Iterator[Any]:
    """Send each item to a free worker, and yield the answers in order.

    Only a few answers may wait for an earlier one, so memory is bounded.
    """
    numbered, most_waiting = enumerate(items), 4 * len(idle)
    following, turn = next(numbered, None), 0
    busy: dict[Any, int] = {}
    done: dict[int, Any] = {}
    while following or busy or done:
        if following and idle and len(done) < most_waiting:
            pipe = idle.pop()
            busy[pipe], item = following
            pipe.send(item)
            following = next(numbered, None)  # read while the workers work
        elif turn in done:
            yield done.pop(turn)
            turn += 1
        else:
            ready: Any = wait(list(busy))[0]
            done[busy.pop(ready)] = ready.recv()
            idle.append(ready)


def _serve_requests(pipe: Any, parent_end: Any) -> None:
    parent_end.close()  # the pipe must close when the parent dies
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is for the parent to handle
    if sys.implementation.name == "cpython":
        gc.disable()
    with suppress(EOFError, OSError):  # the parent has gone
        pipe.send(True)
        function = pipe.recv()
        while True:
            batch = pipe.recv()
            try:
                pipe.send(function(batch))
            except (TaggerError, MemoryError) as error:
                pipe.send(error.with_traceback(None))
