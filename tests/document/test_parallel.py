import multiprocessing
import os
import sys

import pytest

from symbolic_pensions.document.parallel import run_all
from symbolic_pensions.document.place import DerivationError, Place

forks = pytest.mark.skipif("fork" not in multiprocessing.get_all_start_methods(), reason="no fork here")
TASKS = [lambda n=n: (n, os.getpid()) for n in range(6)]


@forks
def test_tasks_run_in_other_processes_and_come_back_in_order():
    numbers, processes = zip(*run_all(TASKS, jobs=2), strict=True)
    assert numbers == tuple(range(6)) and os.getpid() not in processes


def test_without_fork_they_run_here(monkeypatch):
    monkeypatch.setattr(multiprocessing, "get_all_start_methods", lambda: ["spawn"])
    assert run_all(TASKS, jobs=2) == [(n, os.getpid()) for n in range(6)]


def test_an_error_comes_back_with_its_place():
    def fail():
        raise DerivationError(Place("memo.py", 7), "no such table")

    with pytest.raises(DerivationError, match=r"^memo\.py:7: no such table$"):
        run_all([*TASKS, fail], jobs=2)


@forks
def test_a_worker_that_dies_does_not_hang_the_run():
    with pytest.raises(OSError, match="worker process died"):
        run_all([*TASKS, lambda: os._exit(1)], jobs=2)


@pytest.mark.parametrize("terminal", [True, False])
def test_the_bar_is_on_stderr_and_only_on_a_terminal(terminal, capsys, monkeypatch):
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    run_all(TASKS, jobs=1, doing="Checking")
    out, err = capsys.readouterr()
    assert not out and ("Checking" in err) == terminal
