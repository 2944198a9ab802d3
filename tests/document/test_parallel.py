import multiprocessing
import os
import sys
from functools import partial

import pytest

from symbolic_pensions.document.parallel import run_all
from symbolic_pensions.document.place import DerivationError, Place

forks = pytest.mark.skipif(sys.platform in ("darwin", "win32"), reason="workers are not forked here")
TASKS = [lambda n=n: (n, os.getpid()) for n in range(6)]


@forks
def test_tasks_run_in_other_processes_and_come_back_in_order():
    numbers, processes = zip(*run_all(TASKS, jobs=2), strict=True)
    assert numbers == tuple(range(6)) and os.getpid() not in processes


@pytest.fixture
def no_fork(monkeypatch):
    monkeypatch.setattr(multiprocessing, "get_all_start_methods", lambda: ["spawn"])


def test_without_fork_tasks_that_cannot_be_made_again_run_here(no_fork):
    assert run_all(TASKS, jobs=2) == [(n, os.getpid()) for n in range(6)]


def test_without_fork_workers_make_their_own_tasks(no_fork):
    tasks = [partial(abs, -1), os.getpid, partial(abs, -3)]
    one, process, three = run_all(tasks, jobs=2, again=tasks.copy)
    assert (one, three) == (1, 3) and process != os.getpid()


def test_macos_does_not_fork(monkeypatch):
    monkeypatch.setattr(sys, "platform", "darwin")
    assert run_all(TASKS, jobs=2) == [(n, os.getpid()) for n in range(6)]


def test_tasks_that_come_out_differently_are_refused(no_fork):
    with pytest.raises(ValueError, match="came out differently"):
        run_all(TASKS, jobs=2, again=list)


def test_an_error_in_making_the_tasks_comes_back(no_fork):
    with pytest.raises(ValueError, match="invalid literal"):
        run_all(TASKS, jobs=2, again=partial(int, "tasks"))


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
