"""Worker processes that run a function over batches, and return the results in order."""

from __future__ import annotations

import gc
import multiprocessing
import signal
import sys
from contextlib import contextmanager, suppress
from itertools import chain, islice
from multiprocessing.connection import wait
from typing import Any, Callable, Iterable, Iterator, TypeVar

from .errors import TaggerError, format_option

Item = TypeVar("Item")
Answer = TypeVar("Answer")

MAX_WINDOWS_WORKERS = 61  # before Python 3.13, `wait` takes at most 63 handles there


def map_in_processes(
    function: Callable[[Item], Answer], items: Iterable[Item], jobs: int
) -> Iterator[Answer]:
    """Yield function(item) for each item, computed in `jobs` processes.

    Each worker has its own pipe. If a worker dies its pipe closes, where a shared queue would hang.
    """
    if multiprocessing.current_process().daemon:  # a worker of a Pool or of Dask can have none
        yield from map(function, items)
        return
    if sys.platform == "win32":
        jobs = min(jobs, MAX_WINDOWS_WORKERS)
    todo = iter(items)
    first = list(islice(todo, jobs))  # no more workers than items
    workers: dict[Any, Any] = {}  # by the parent's end of each one's pipe
    try:
        _start_workers(workers, len(first))
        with _report_dead_worker():
            for pipe in workers:
                pipe.send(function)
        for answer in _schedule_items(list(workers), chain(first, todo)):
            if isinstance(answer, (TaggerError, MemoryError)):
                raise answer
            yield answer
    finally:
        for worker in workers.values():
            worker.kill()
            worker.join()


def _start_workers(workers: dict[Any, Any], n: int) -> None:
    """Add n workers, and wait until each is ready. Even after an error, the caller ends them."""
    cause, jobs = "a worker process could not start", format_option("jobs")
    try:
        for _ in range(n):
            parent_end, worker_end = multiprocessing.Pipe()
            worker = multiprocessing.Process(
                target=_serve_requests, args=(worker_end, parent_end), daemon=True
            )
            worker.start()
            worker_end.close()
            workers[parent_end] = worker
        for pipe, worker in workers.items():
            # On Windows, the pipe stays open if the worker dies before it has claimed its end.
            if pipe not in wait([pipe, worker.sentinel]):
                raise EOFError
            pipe.recv()
    except (EOFError, ConnectionError) as error:
        # Where workers are spawned, each runs the main script again.
        guard = 'in a script, call it under `if __name__ == "__main__":`'
        raise TaggerError(f"{cause}; {guard}, or drop {jobs}") from error
    except OSError as error:
        raise TaggerError(f"{cause}: {error.strerror}; lower {jobs}") from error


@contextmanager
def _report_dead_worker() -> Iterator[None]:
    """Wrap the use of a pipe, and never the caller's items, whose errors are the caller's own."""
    try:
        yield
    except (EOFError, OSError) as error:
        cause = f"a worker process died, perhaps out of memory; lower {format_option('jobs')}"
        raise TaggerError(cause) from error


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
            with _report_dead_worker():
                pipe.send(item)
            following = next(numbered, None)  # read while the workers work
        elif turn in done:
            yield done.pop(turn)
            turn += 1
        else:
            with _report_dead_worker():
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
