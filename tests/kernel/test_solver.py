"""The time limit and Ctrl-C, in the midst of a question to z3."""

import contextvars
import signal
import subprocess
import sys
import threading
import time
from itertools import combinations
from pathlib import Path

import pytest
import z3

from symbolic_pensions.kernel import solver
from symbolic_pensions.kernel.deadline import DEADLINE, OutOfTime
from symbolic_pensions.kernel.solver import with_z3
from symbolic_pensions.prover.clock import until

PATIENCE = 60  # seconds, after which a test is taken to hang
SETTLING = 0.3  # seconds, for z3 to get into its search


def pigeonholes(holes):
    """That one more pigeon than there are holes can be housed. For 20 holes, z3 never finds out."""
    rows = [[f"p{pigeon}_{hole}" for hole in range(holes)] for pigeon in range(holes + 1)]
    lines = [f"(declare-const {name} Bool)" for row in rows for name in row]
    lines += [f"(assert (or {' '.join(row)}))" for row in rows]
    pairs = (pair for column in zip(*rows, strict=True) for pair in combinations(column, 2))
    return "".join([*lines, *(f"(assert (not (and {u} {v})))" for u, v in pairs)])


class Question:
    def __init__(self, holes):
        self.script, self.begun, self.ended = pigeonholes(holes), threading.Event(), threading.Event()

    def __call__(self, context):
        self.context = context
        asked = z3.Tactic("smt", context).solver()
        asked.set(ctrl_c=False, timeout=2000 * PATIENCE)
        asked.from_string(self.script)
        self.begun.set()
        answer = str(asked.check())
        self.ended.set()
        return answer


def test_an_answer_comes_back():
    assert with_z3(Question(3)) == "unsat"


def test_an_error_in_the_work_comes_back():
    with pytest.raises(z3.Z3Exception):
        with_z3(lambda context: z3.Solver(ctx=context).from_string("(assert nonsense)"))


def test_the_deadline_holds():
    def run():
        DEADLINE.set(time.monotonic() + 2 * SETTLING)
        return with_z3(Question(20))

    with pytest.raises(OutOfTime):
        contextvars.copy_context().run(run)


@pytest.mark.parametrize("interruption", [KeyboardInterrupt, OutOfTime, RuntimeError])
def test_an_interruption_is_raised_and_stops_z3_and_spoils_no_later_question(interruption, monkeypatch):
    hard, easy = Question(20), Question(3)

    def interrupt():
        assert hard.begun.wait(PATIENCE)
        time.sleep(SETTLING)
        raise interruption

    with monkeypatch.context() as patch, pytest.raises(interruption):
        patch.setattr(solver, "seconds_left", interrupt)
        with_z3(hard)
    assert hard.ended.wait(PATIENCE)
    assert with_z3(easy) == "unsat"
    assert easy.context is not hard.context


ASKING = """
import signal, threading
from tests.kernel.test_solver import Question, with_z3

signal.signal(signal.SIGINT, signal.default_int_handler)
question = Question(20)
threading.Thread(target=lambda: print(question.begun.wait(), flush=True)).start()
try:
    print(with_z3(question))
except KeyboardInterrupt:
    print("interrupted")
"""


@pytest.mark.skipif(sys.platform == "win32", reason="a child cannot be sent SIGINT")
def test_ctrl_c_is_not_swallowed():
    command, root = [sys.executable, "-c", ASKING], Path(__file__).parents[2]
    with subprocess.Popen(command, cwd=root, stdout=subprocess.PIPE, text=True) as child:
        try:
            assert child.stdout.readline() == "True\n"
            time.sleep(SETTLING)
            child.send_signal(signal.SIGINT)
            assert child.communicate(timeout=PATIENCE)[0] == "interrupted\n"
            assert child.returncode == 0
        finally:
            child.kill()


def test_a_thread_that_never_begins_does_not_outlast_the_time_limit(monkeypatch):
    monkeypatch.setattr("_thread.start_new_thread", lambda *arguments: None)
    with pytest.raises(OutOfTime):
        until(time.monotonic() + 0.05, lambda: with_z3(lambda context: None))
