"""The named facts about a function, and what the rules make of them."""

import pytest
from sympy import Eq, Integral, Limit, Sum, oo

from symbolic_pensions.kernel.analysis import Congruent, Fundamental, Unbroken
from symbolic_pensions.kernel.facts import ConstantForce, about_table, smooth_at, uniform_deaths
from symbolic_pensions.kernel.limits import Evaluate
from symbolic_pensions.kernel.rules import Instance
from symbolic_pensions.kernel.values import Rejected
from tests.kernel.oracle import Hinge, Hinged, holds
from tests.kernel.ordinary import f, k, l, n, p, t, x
from tests.kernel.samples import HALF, sampled
from tests.kernel.support import ONE, ZERO, certified, equal, formula, term

UNIFORM, CONSTANT = formula(uniform_deaths(l)), formula(about_table(ConstantForce, l))


@sampled(10)
def test_uniform_deaths_against_numbers(sample):
    yearly = sample.life_table(step=1, curved=False)
    assert holds(UNIFORM, {l: yearly})
    assert not holds(UNIFORM, {l: Hinged((*yearly.hinges, Hinge(sample.pick(-0.5, 0.5, 2.5), 1, 1)))})
    return True


def test_a_constant_force_is_exponential_but_for_the_year_in_which_a_table_ends():
    assert holds(CONSTANT, {l: Hinged((), tail=1)})
    assert not holds(CONSTANT, {l: Hinged((Hinge(2, 1, 1),))})
    level_until_the_last_year = Hinged((Hinge(2, 1, -1), Hinge(3, 1, 1)))
    assert holds(CONSTANT, {l: level_until_the_last_year})


@pytest.mark.parametrize("misuse", [lambda: uniform_deaths(l(x)), lambda: smooth_at(l(x), x)])
def test_a_fact_takes_a_function_by_its_name(misuse):
    with pytest.raises(TypeError, match="by its name alone"):
        misuse()


def test_a_smooth_function_is_not_given_kinks():
    with pytest.raises(ValueError, match=r"declare life_table\(f\)"):
        uniform_deaths(f)


def test_a_smooth_function_is_smooth_wherever_the_point_makes_sense():
    assert certified(smooth_at(f, 1 / p))
    with pytest.raises(Rejected):
        certified(smooth_at(f, 1 / x))


def test_uniform_deaths_leave_breaks_at_whole_ages_alone():
    def smooth_in_the_year(fraction):
        steps = [Instance(UNIFORM, term(n)), Unbroken(UNIFORM.at(term(n)), fraction)]
        return certified(smooth_at(l, n + fraction), [uniform_deaths(l)], steps)

    assert smooth_in_the_year(HALF)
    with pytest.raises(Rejected):
        smooth_in_the_year(ONE)


def test_everyone_dies():
    def deaths_add_up_to(total):
        deaths = Integral(-l(x + t).diff(t), (t, 0, oo))
        span = term(Integral(l(x + t), (t, 0, oo)))
        end = term(Limit(l(x + t), t, oo))
        return certified(equal(deaths, total), steps=[Fundamental(span), Evaluate(end, ZERO)])

    assert deaths_add_up_to(l(x))
    with pytest.raises(Rejected):
        deaths_add_up_to(l(x + 1))


def test_a_tail_is_dropped_only_from_an_age_that_nobody_reaches():
    tail, nothing = (Sum(body, (k, n, oo)) for body in (l(k), 0))
    assert certified(equal(tail, nothing), [Eq(l(n), 0)], [Congruent()])
    with pytest.raises(Rejected):
        certified(equal(tail, nothing), [Eq(l(n + 1), 0)], [Congruent()])
