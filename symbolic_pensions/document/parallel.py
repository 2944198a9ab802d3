"""Running independent tasks on every core, with a progress bar for whoever is watching."""

import gc
import multiprocessing
import os
import signal
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, Future, ProcessPoolExecutor, wait
from itertools import pairwise
from typing import Any, TypeVar

T = TypeVar("T")

# Tasks hold quantities and lambdas, which cannot be pickled, so workers inherit them by forking.
_inherited: Sequence[Callable[[], Any]] = ()


def run_all(tasks: Sequence[Callable[[], T]], jobs: int | None = None, doing: str = "") -> list[T]:
    """The tasks' values in order. They must be picklable. Where there is no fork, tasks run one by one."""
    workers = min(jobs or cores(), len(tasks))
    if workers > 1 and "fork" in multiprocessing.get_all_start_methods():
        finished = _forked(tasks, workers)
    else:
        finished = ((number, task()) for number, task in enumerate(tasks))
    if doing and len(tasks) > 1 and sys.stderr.isatty():
        finished = _with_bar(finished, len(tasks), doing)
    values = dict(finished)
    return [values[number] for number in range(len(tasks))]


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _forked(tasks: Sequence[Callable[[], T]], workers: int) -> Iterator[tuple[int, T]]:
    """Neighbouring tasks cite each other, so each worker keeps to a stretch of them while that lasts."""
    fork = multiprocessing.get_context("fork")
    bounds = [len(tasks) * n // workers for n in range(workers + 1)]
    stretches = [deque(range(*ends)) for ends in pairwise(bounds)]
    pool = ProcessPoolExecutor(workers, fork, initializer=_start_worker, initargs=(tasks,))
    running: dict[Future[T], tuple[int, int]] = {}

    def give_work(worker: int) -> None:
        # The pool hands it to the one process that is idle: that which has just finished.
        own, longest = stretches[worker], max(stretches, key=len)
        if longest:
            number = own.popleft() if own else longest.pop()
            running[pool.submit(_run, number)] = worker, number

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


def _start_worker(tasks: Sequence[Callable[[], Any]]) -> None:
    global _inherited
    _inherited = tasks
    gc.freeze()  # the collector would go through sympy and the caches again and again
    gc.set_threshold(50_000)
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    threading.Thread(target=_end_with_parent, daemon=True).start()


def _end_with_parent() -> None:
    """A worker whose parent is killed would otherwise wait for work for ever."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _run(number: int) -> Any:
    return _inherited[number]()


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
