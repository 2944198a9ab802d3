"""Running independent tasks on every core, with a progress bar for whoever is watching."""

import gc
import io
import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, ProcessPoolExecutor, wait
from contextlib import redirect_stderr
from functools import cache
from itertools import pairwise
from typing import Any, TypeVar

T = TypeVar("T")
Tasks = Sequence[Callable[[], T]]

_MOST_WORKERS = 61 if sys.platform == "win32" else sys.maxsize
_own_tasks: Callable[[], Tasks[Any]]  # in a worker


def run_all(
    tasks: Tasks[T], jobs: int | None = None, doing: str = "", again: Callable[[], Tasks[T]] | None = None
) -> list[T]:
    """The tasks' values in order, which must be picklable.

    Tasks hold quantities and lambdas, which cannot be pickled. A forked worker inherits them. Any other
    worker makes the same tasks by calling `again`, which must be picklable; without it, they run one by one.
    """
    workers = min(jobs or cores(), len(tasks), _MOST_WORKERS)
    if workers > 1 and _may_fork():
        finished = _in_workers("fork", lambda: tasks, len(tasks), workers)
    elif workers > 1 and again:
        finished = _in_workers("spawn", again, len(tasks), workers)
    else:
        finished = ((number, task()) for number, task in enumerate(tasks))
    if doing and len(tasks) > 1 and sys.stderr.isatty():
        finished = _with_bar(finished, len(tasks), doing)
    values = dict(finished)
    return [values[number] for number in range(len(tasks))]


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _may_fork() -> bool:
    """macOS has a fork, but its system libraries may crash after one. A program may also have chosen."""
    chosen = multiprocessing.get_start_method(allow_none=True) or "fork"
    return sys.platform != "darwin" and chosen == "fork" and chosen in multiprocessing.get_all_start_methods()


def _in_workers(
    method: str, tasks: Callable[[], Tasks[T]], count: int, workers: int
) -> Iterator[tuple[int, T]]:
    """Neighbouring tasks cite each other, so each worker keeps to a stretch of them while that lasts."""
    context = multiprocessing.get_context(method)
    bounds = [count * n // workers for n in range(workers + 1)]
    stretches = [deque(range(*ends)) for ends in pairwise(bounds)]
    pool = ProcessPoolExecutor(workers, context, initializer=_start_worker, initargs=(tasks,))
    running: dict[Future[T], tuple[int, int]] = {}

    def give_work(worker: int) -> None:
        # The pool hands it to the one process that is idle: that which has just finished.
        own, longest = stretches[worker], max(stretches, key=len)
        if longest:
            number = own.popleft() if own else longest.pop()
            running[pool.submit(_run, number, count)] = worker, number

    try:
        for worker in range(workers):
            give_work(worker)
        while running:
            for future in wait(running, return_when=FIRST_COMPLETED).done:
                worker, number = running.pop(future)
                give_work(worker)
                yield number, future.result()
    except BrokenExecutor:
        raise OSError("a worker process died, perhaps for want of memory; try --jobs 1") from None
    finally:
        pool.shutdown(cancel_futures=True)


def _start_worker(tasks: Callable[[], Tasks[Any]]) -> None:
    global _own_tasks

    @cache
    def made() -> Tasks[Any]:
        # They are made for the first task and not here, so that an error goes back to the parent.
        with redirect_stderr(io.StringIO()):  # the parent has shown what a derivation prints as it loads
            own = tasks()
        gc.freeze()  # the collector would go through sympy and the caches again and again
        return own

    _own_tasks = made
    gc.set_threshold(50_000)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """A worker whose parent is killed would otherwise wait for work for ever."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run(number: int, count: int) -> Any:
    if len(tasks := _own_tasks()) != count:
        raise ValueError("a derivation came out differently when a worker loaded it again; try --jobs 1")
    return tasks[number]()


def _with_bar(finished: Iterator[T], total: int, doing: str) -> Iterator[T]:
    from rich.console import Console
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn

    # No refreshing thread: forking is not safe beside one.
    columns = (doing, BarColumn(), MofNCompleteColumn(), TimeElapsedColumn())
    console = Console(stderr=True)
    with Progress(
        *columns,
        console=console,
        auto_refresh=False,
        transient=True,
        redirect_stdout=False,
        redirect_stderr=False,
    ) as progress:
        bar = progress.add_task(doing, total=total)
        for item in finished:
            progress.update(bar, advance=1, refresh=True)
            yield item
