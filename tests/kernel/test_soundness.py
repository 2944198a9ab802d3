"""False claims and forged certificates, each aimed at one subtle duty of the kernel."""

import pytest
from sympy import (
    Abs,
    Derivative,
    Eq,
    I,
    Implies,
    Integral,
    Limit,
    Mul,
    Ne,
    Or,
    Piecewise,
    Product,
    Subs,
    exp,
    floor,
    log,
    oo,
    sqrt,
)

from symbolic_pensions import converges, forall
from symbolic_pensions.kernel.analysis import Congruent, Termwise, admissible
from symbolic_pensions.kernel.convergence import Converge, Dominate, unwrapped
from symbolic_pensions.kernel.domain import sense
from symbolic_pensions.kernel.integration import OMEGA
from symbolic_pensions.kernel.limits import Evaluate
from symbolic_pensions.kernel.rules import Cases, Collect, Have, Introduce, Replace
from symbolic_pensions.kernel.terms import (
    Area,
    Branch,
    Convergent,
    Equal,
    Every,
    Greater,
    Near,
    Rejected,
    Slot,
    Unequal,
    mentions,
    subterms,
)
from symbolic_pensions.kernel.theorem import Cite, Problem, certify
from tests.kernel.support import (
    ONE,
    ZERO,
    a,
    b,
    certified,
    context,
    equal,
    f,
    formula,
    g,
    goal,
    h,
    k,
    left_open,
    n,
    plain_proof,
    t,
    term,
    x,
    y,
)

KINKED = Integral(Abs(t), (t, 0, x))  # has a first derivative at 0, and no second
ROOT = sqrt(1 / x - 1)

FALSE_CLAIMS = {
    "a forall is not used at a point that makes no sense": (
        Ne(x, 0),
        [forall(f(t) > t, (t, -oo, oo)), Eq(y, Piecewise((f(1 / x), Ne(x, 0)), (0, True)))],
    ),
    "a forall is not used at infinity": (
        Integral(f(t), (t, 0, oo)) < 1,
        [converges(Integral(f(t), (t, 0, oo))), forall(Integral(f(t), (t, 0, x)) < 1, (x, -oo, oo))],
    ),
    "an implication does not assert its guard": (x > 0, [Implies(x > 0, log(x) < y)]),
    "one alternative does not speak for the other": (Ne(x, 0), [Or(Eq(x, 0), Eq(y, 1 / x))]),
    "a second derivative needs a smooth first one": (equal(Subs(Derivative(KINKED, x, 2), x, 0), -1), []),
    "so does a third, under an integral": (equal(*[Integral(Derivative(KINKED, x, 3), (x, -1, 1))] * 2), []),
    "the body of a limit must make sense as written": (
        equal(Limit(Mul(f(y), 1 / f(y), x, evaluate=False), x, 0), 0),
        [],
    ),
    "a moving end stays where the integrand is real": (
        equal(Limit(Integral(sqrt(t), (t, 0, x)), x, 0, "-"), 0),
        [],
    ),
    "a rate that jumps is not uniform": (
        converges(Integral(exp(-(floor(h) + 1) * t), (t, 0, oo)), near=(h, 0)),
        [],
    ),
    "an unbounded factor is not uniform": (
        converges(Integral(Piecewise((1 / h, h > 0), (0, True)) * exp(-t), (t, 0, oo)), near=(h, 0)),
        [],
    ),
    "the square of a root keeps its denominator": (
        Eq(Abs(ROOT + 1 / (1 + ROOT) - y), Abs(1 - y)),
        [x > 0, x <= 1],
    ),
}


@pytest.mark.parametrize("name", FALSE_CLAIMS)
def test_a_false_claim_has_no_plain_proof(name):
    with pytest.raises(Rejected):
        certified(*FALSE_CLAIMS[name])


def test_claims_that_sympy_takes_for_equal_are_read_apart():
    by_x, by_y = (Subs(Derivative(f(x, y), variable), (x, y), (0, 0)) for variable in (x, y))
    assert certified(equal(by_x, by_x))
    with pytest.raises(Rejected):
        certified(equal(by_x, by_y))


def accepted(make_goals):
    try:
        return not list(left_open(make_goals()))
    except Rejected:
        return False


@pytest.mark.parametrize(
    "body", [KINKED, Integral((t**2) ** (ONE / 3), (t, 0, x)), Product(x, (k, 1, n))], ids=str
)
def test_a_function_whose_formal_derivatives_go_wrong_cannot_stand_for_a_smooth_one(body):
    value = Every.of(term(body), x, -oo, oo)
    assert not accepted(lambda: [goal(admissible(f(x), value), n >= 0)])


def test_the_value_of_a_limit_must_make_sense():
    limit, zero_over_zero = term(Limit(1, x, 0)), a * (b + 1) / (a * b + a)
    steps = [Evaluate(limit, zero_over_zero), Replace(b + 1, ZERO), Evaluate(limit, ONE)]
    with pytest.raises(Rejected):
        certified(y > 0, [Eq(b, -1)], steps)


def test_a_list_does_not_smuggle_a_term_past_the_form_check():
    square = certified(x**2 + 1 > y, [y < 1])
    with pytest.raises(Rejected):
        certified(x > 0, steps=[Cite(square, [(x, I), (y, ZERO)])])


def test_infinity_is_not_a_number_in_a_multiplier():
    first, second = Integral(f(t), (t, 0, oo)), Integral(g(t + 1), (t, 0, oo))
    both = term(Integral(f(t) + g(t + 1), (t, 0, oo)))
    row = Equal(both, term(first + second))
    known = tuple(formula(converges(part)) for part in (second, first))
    steps = [
        *(Have(Convergent(both)), [Converge(known)], Have(row), [Congruent()]),
        *(Have(Every.of(Greater(Area.of(g(t), t, x, x + 1)), x, -oo, oo)), [Introduce(), Termwise()]),
        Collect(((1 / Area.of(g(t), t, OMEGA, OMEGA + 1), row),)),
    ]
    given = [forall(g(t) > 0, (t, -oo, oo)), converges(first), converges(second)]
    assert certified(equal(x, x), given, steps[:-1])
    with pytest.raises(Rejected):
        certified(equal(1, 0), given, steps)


def pieces(target):
    """The goal, in each case of each Piecewise in it."""
    tests = (branch.args[0] for branch in subterms(target.formula, Branch) if not mentions(branch, Slot))
    goals = [target]
    for test in dict.fromkeys(tests):
        goals = [case for each in goals for case in Cases(test).apply(each)]
    return goals


def test_a_jump_that_runs_off_to_infinity_is_not_smooth():
    equals_h = Integral(Piecewise((t**-2, t * h > 1), (-(t**-2), t * h < -1), (0, True)), (t, 1, oo))
    bound = Dominate(term(Integral(t**-2, (t, 1, oo))))

    def conditions():
        needed = Problem(equal(Subs(Derivative(equals_h, h), h, 0), 0)).parts[0][0]
        for part in Introduce().apply(goal(needed)):
            for side in bound.apply(part) if isinstance(part.formula, Near) else [part]:
                yield from pieces(side)

    assert not accepted(conditions)


def test_an_exponent_that_jumps_can_hide_a_pole():
    divergent = Area.of(x ** Branch(Greater(x), -ONE, ZERO), x, ZERO, ONE)
    with pytest.raises(Rejected, match="jumps"):
        sense(divergent)


def test_the_tail_starts_at_a_bounded_point():
    # The integral is 1 for every h but 0, with its mass ever further out.
    def start(rate):
        return Branch(Unequal(rate), rate**-2, ZERO)

    uniform = Near.of(Convergent(Area.of(Branch(Greater(t, start(h)), ZERO, h**2), t, ZERO, oo)), h, ZERO)
    _, (near,) = unwrapped(uniform, context())
    assert not accepted(lambda: Converge(beyond=(start(near),)).apply(goal(uniform)))


def test_a_theorem_does_not_share_a_list_with_its_caller():
    given = [x > 1]
    problem = Problem(x > 0, given)
    try:
        theorem = certify(problem, plain_proof(problem.goal(context())))
    except Rejected:
        return
    given.clear()
    assert theorem.problem.given == (x > 1,)
