"""The time limit, as the kernel's own loops see it."""

import contextvars
import math

import pytest

from symbolic_pensions.kernel.deadline import DEADLINE, OutOfTime, seconds_left
from symbolic_pensions.kernel.terms import Greater
from symbolic_pensions.kernel.values import Variable
from tests.kernel.support import context


def too_late(work):
    def run():
        DEADLINE.set(-math.inf)
        return work()

    return contextvars.copy_context().run(run)


def test_there_is_no_limit_unless_one_is_set():
    assert seconds_left() == math.inf


def test_running_out_of_time_is_not_swallowed_as_an_exception():
    with pytest.raises(OutOfTime) as caught:
        too_late(seconds_left)
    assert not isinstance(caught.value, Exception)


def test_a_question_cut_short_is_not_remembered_as_answered():
    late = Variable("late")
    facts, claim = context(late > 1), Greater(late**3 - late)
    with pytest.raises(OutOfTime):
        too_late(lambda: facts.entails(claim, 0))
    assert facts.entails(claim, 0)
