"""False claims and forged certificates, each aimed at one subtle duty of the kernel."""

from contextlib import suppress

import pytest
from sympy import (
    Abs,
    Add,
    And,
    Derivative,
    Eq,
    Ge,
    Gt,
    I,
    Implies,
    Integral,
    Limit,
    Min,
    Mul,
    Ne,
    Or,
    Piecewise,
    Pow,
    Product,
    Subs,
    Sum,
    Symbol,
    exp,
    floor,
    log,
    oo,
    sqrt,
)

from symbolic_pensions import converges, forall, smooth_at
from symbolic_pensions.kernel.analysis import Congruent, Termwise
from symbolic_pensions.kernel.convergence import Converge, Dominate, unwrapped
from symbolic_pensions.kernel.domain import sense
from symbolic_pensions.kernel.integration import OMEGA
from symbolic_pensions.kernel.limits import Evaluate, Hopital
from symbolic_pensions.kernel.replacement import Define, admissible
from symbolic_pensions.kernel.rules import Cases, Collect, Have, Introduce, Replace
from symbolic_pensions.kernel.syntax import Kind
from symbolic_pensions.kernel.terms import (
    Area,
    Branch,
    Convergent,
    Curve,
    Equal,
    Greater,
    Near,
    Primitive,
    Unequal,
    mentions,
    subterms,
)
from symbolic_pensions.kernel.theorem import Cite, Problem, Proof, certify
from symbolic_pensions.kernel.values import Rejected, Slot
from tests.kernel import support as own
from tests.kernel.ordinary import a, b, bent, f, g, h, k, l, m, n, p, s, t, x, y
from tests.kernel.support import (
    ONE,
    ZERO,
    certificate,
    certified,
    context,
    equal,
    formula,
    goal,
    left_open,
    plain_proof,
    term,
    written,
)

KINKED = Integral(Abs(t), (t, 0, x))  # has a first derivative at 0, and no second
THIRD = m * (2 * n + 2) / 6  # sympy calls it an integer
COUNT = Symbol("count", integer=True, positive=True)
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
    "nor does the test of a piece": (x > 0, [Eq(y, Piecewise((1, And(x > 0, log(x) < 1)), (0, True)))]),
    "a second derivative needs a smooth first one": (equal(Subs(Derivative(KINKED, x, 2), x, 0), -1), []),
    "so does a third, under an integral": (equal(*[Integral(Derivative(KINKED, x, 3), (x, -1, 1))] * 2), []),
    "the body of a limit must make sense as written": (
        equal(Limit(Mul(f(y), 1 / f(y), x, evaluate=False), x, 0), 0),
        [],
    ),
    "and so must each factor of a divisor in it": (
        equal(Limit(Mul(a, Pow(a * x, -1, evaluate=False), evaluate=False), x, oo), 0),
        [],
    ),
    "a whole number cannot run through an integral": (equal(Integral(floor(k), (k, 0, 1)), ONE / 2), []),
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
    "a third is not a whole number": (Ge(THIRD**2, THIRD, evaluate=False), []),
    "nor is a fact about whole numbers used there": (Eq(f(THIRD), 0), [forall(Eq(f(k), 0), (k, -oo, oo))]),
    "a quotient of whole numbers may be below 1": (
        equal(Min(1, 12 / (COUNT * Symbol("other", integer=True, positive=True)), evaluate=False), 1),
        [],
    ),
    "the inner Subs comes first": (equal(Subs(Subs(x**2, x, 1), x, 2), 4), []),
    "logarithms that cancel must still make sense": (
        equal(Limit(Add(log(-x), -log(-x), 1 / x, evaluate=False), x, oo), 0),
        [],
    ),
    "a table may have ended": (l(x + p) > 0, [l(x) > 0]),
    "a table may have no slope": (l(x).diff(x) <= 0, []),
    "a slope throughout a range does not rule out a kink": (
        smooth_at(l, ONE),
        [forall(l(t).diff(t) < 0, (t, 0, 2))],
    ),
    "a jump that moves adds to a derivative": (
        equal(Derivative(Integral(floor(x + t), (t, 0, 1)), x), 0),
        [],
    ),
    "the square of a root keeps its denominator": (
        Eq(Abs(ROOT + 1 / (1 + ROOT) - y), Abs(1 - y)),
        [x > 0, x <= 1],
    ),
}


@pytest.mark.parametrize("name", FALSE_CLAIMS)
def test_a_false_claim_has_no_plain_proof(name):
    assert FALSE_CLAIMS[name][0].args, "sympy has decided the claim already"
    with pytest.raises(Rejected):
        certified(*FALSE_CLAIMS[name])


BY_X, BY_Y = (Subs(Derivative(f(x, y), variable), (x, y), (0, 0)) for variable in (x, y))
BY_BOTH = Subs(Derivative(f(x, x), x), x, 0)


@pytest.mark.parametrize(
    ("true", "false"),
    [
        (equal(BY_X, BY_X), equal(BY_X, BY_Y)),
        (equal(BY_BOTH, BY_BOTH), equal(BY_BOTH, BY_X)),
        [Gt(Subs(x, x, point), 0, evaluate=False) for point in (p, Symbol("p", real=True))],
    ],
)
def test_claims_that_sympy_takes_for_equal_are_read_apart(true, false):
    with suppress(Rejected):
        certified(true)
    with pytest.raises(Rejected):
        certified(false)


def accepted(make_goals):
    try:
        return not list(left_open(make_goals()))
    except Rejected:
        return False


@pytest.mark.parametrize(
    "body",
    [
        KINKED,
        Integral((t**2 + t**4) ** (ONE / 3), (t, 0, x)),
        Integral((s**2 + s**4) ** (ONE / 3), (s, 0, t), (t, 0, x)),
        Product(x, (k, 1, n)),
        Integral(Product(t, (k, 1, n)), (t, 0, x)),
    ],
    ids=str,
)
def test_a_function_whose_formal_derivatives_go_wrong_cannot_stand_for_a_smooth_one(body):
    value = Curve.of(term(body), own.x)
    assert not accepted(lambda: [goal(admissible(term(f(x)), value, Kind.SMOOTH), n >= 0)])


def test_the_value_of_a_limit_must_make_sense():
    limit, zero_over_zero = term(Limit(1, x, 0)), term(a * (b + 1) / (a * b + a))
    steps = [Evaluate(limit, zero_over_zero), Replace(own.b + 1, ZERO), Evaluate(limit, ONE)]
    with pytest.raises(Rejected):
        certified(y > 0, [Eq(b, -1)], steps)


def test_a_list_does_not_smuggle_a_term_past_the_form_check():
    square = certified(x**2 + 1 > y, [y < 1])
    with pytest.raises(Rejected):
        certified(x > 0, steps=[Cite(square, [(own.x, I), (own.y, ZERO)])])


def survival(age):
    return exp(Integral(g(s), (s, 0, age)))


@pytest.mark.parametrize(
    "last_year",
    [
        Area.of(term(survival(t)), own.t, OMEGA, OMEGA + 1),
        Area.of(exp(Primitive.of(term(g(s)), own.s, OMEGA + own.t)), own.t, ZERO, ONE),
    ],
    ids=["in an end", "under an integral"],
)
def test_infinity_is_not_a_number_in_a_multiplier(last_year):
    """The divisor is the integral of a positive function, and yet its normal form is that of a true row."""
    first, second = Integral(f(t), (t, 0, oo)), Integral(survival(t + 1), (t, 0, oo))
    both = term(Integral(f(t) + survival(t + 1), (t, 0, oo)))
    row = Equal(both, term(first + second))
    given = [converges(first), converges(second)]
    steps = [Have(Convergent(both)), [Converge(tuple(map(formula, given)))], Have(row), [Congruent()]]
    assert certified(equal(x, x), given, steps)
    multiply = Collect(((exp(-log(last_year), evaluate=False), row),))
    with pytest.raises(Rejected):
        certified(equal(1, 0), given, [*steps, multiply, Introduce(), Termwise()])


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
    x = own.x
    divergent = Area.of(x ** Branch(Greater(x), -ONE, ZERO), x, ZERO, ONE)
    assert list(left_open([goal(sense(divergent))])) == [Unequal(own.v)]


def test_the_tail_starts_at_a_bounded_point():
    # The integral is 1 for every h but 0, with its mass ever further out.
    h, t = own.h, own.t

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


def test_the_widened_functions_cannot_be_a_list():
    problem = Problem(equal(x, x), widened=[])
    with pytest.raises(Rejected, match="could be changed"):
        certify(problem, Proof(Collect()))


def test_a_logarithm_to_a_base_does_not_pass_for_a_natural_one():
    # Read as log(y) it is below 3/2 at y = 4, and once y is put in it is 2.
    lemma = Greater(3 * ONE / 2, log(own.y, 2, evaluate=False))
    with pytest.raises(Rejected, match="does not support log"):
        certified(y < 0, [Eq(y, 4)], [Have(lemma), Replace(own.y, 4 * ONE)])


def test_a_theorem_about_whole_numbers_is_not_cited_at_a_third():
    square = certified(n**2 >= n)
    with pytest.raises(Rejected, match="needs a whole number"):
        certified(Ge(THIRD**2, THIRD, evaluate=False), steps=[Cite(square, ((own.n, term(THIRD)),))])


def test_a_declaration_such_as_even_is_not_used_so_a_theorem_holds_without_it():
    even = Symbol("even", even=True)
    with pytest.raises(Rejected):
        certified(Ne(even, 1, evaluate=False))
    square = certified(Ge(even**2, even, evaluate=False))
    assert certified(x > 0, [x > 1], [Cite(square, ((term(even), ONE),))])


@pytest.mark.parametrize("slope", [1, -1])
def test_a_function_that_is_defined_with_a_kink_has_no_derivative_there(slope):
    fact = forall(Eq(bent(t), Abs(t)), (t, -oo, oo))
    problem = Problem(equal(Subs(Derivative(bent(x), x), x, 0), slope), (fact,))
    proof = certificate(problem.goal(context()), Introduce(), Define(formula(fact)))
    with pytest.raises(Rejected):
        certify(problem, proof)


def test_a_kink_that_is_put_in_for_a_function_is_not_smooth():
    quotient = Limit((bent(x) - bent(0)) / x, x, 0, "+")
    slope = Subs(Derivative(bent(x), x), x, 0)
    problem = Problem(equal(quotient, slope), (smooth_at(bent, 0),))
    steps = [Evaluate(term(quotient), term(slope)), [Hopital(term(Limit(x, x, 0, "+")), 1)]]
    theorem = certify(problem, certificate(problem.goal(context()), Introduce(), *steps))
    kink = ((term(bent(0)), Curve.of(term(Abs(t)), own.t)),)
    false = Problem(equal(Limit(Abs(x) / x, x, 0, "+"), -1))
    with pytest.raises(Rejected):
        certify(false, certificate(false.goal(context()), Cite(theorem, (), kink)))


@pytest.mark.parametrize(
    "divergent",
    [
        Integral(t ** (2 * floor(t)), (t, -1, 0)),
        Integral(Sum(1 / (k - t), (k, floor(t) + 1, 1)), (t, 0, 1)),
        Integral(1 / (s - t), (s, floor(t) + 1, 2), (t, 0, 1)),
    ],
    ids=["in an exponent", "at the end of a sum", "at the end of an integral"],
)
def test_a_floor_cannot_hide_a_pole(divergent):
    with pytest.raises(Rejected):
        certified(equal(divergent, divergent))


def test_a_floor_that_is_averaged_does_not_move_in_steps():
    average = Integral(floor(t + s), (s, 0, 1))  # which is t
    with pytest.raises(Rejected, match="what jumps inside"):
        sense(written(Integral(1 / (1 + floor(t) - average), (t, 0, 1))))
