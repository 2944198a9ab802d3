"""The binomial theorem, proved when it is first needed."""

from collections.abc import Callable
from functools import cache, partial

from sympy import Add, Eq, Expr, Ge, Product, S, Sum

from symbolic_pensions.kernel.analysis import Congruent, Fundamental, Split
from symbolic_pensions.kernel.calculus import evaluated
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.polynomial import Monomial, Poly, product
from symbolic_pensions.kernel.reading import Scope, read_term
from symbolic_pensions.kernel.rules import (
    Collect,
    Generalise,
    Goal,
    Have,
    Induction,
    Instance,
    Introduce,
    Replace,
)
from symbolic_pensions.kernel.terms import Equal, Every, Total, covered, free, fresh, put
from symbolic_pensions.kernel.theorem import Cite, Problem, Proof, Theorem, certify
from symbolic_pensions.kernel.values import WHOLE, Variable
from symbolic_pensions.prover.methods.equations import prove_equation
from symbolic_pensions.prover.script import Prover, Script, attempt, by
from symbolic_pensions.prover.search import Search
from symbolic_pensions.prover.shapes import closed, equations, tidy

N, ODDS = Variable("n", whole=True), Variable("r", signs=frozenset({1}))
_J, _K = Variable("j", whole=True), Variable("k", whole=True)
_FACTORIALS = [Product(_J, (_J, 1, end)) for end in (N, _K, N - _K)]
# The normal form does not see that the two ways to write the coefficient agree, so each has its theorem.
COEFFICIENTS = Product((N + 1 - _J) / _J, (_J, 1, _K)), _FACTORIALS[0] / (_FACTORIALS[1] * _FACTORIALS[2])


def binomial_sum(coefficient: Expr, n: Expr = N, odds: Expr = ODDS) -> Total:
    """The sum over k of the number of ways to choose k of n, times odds^k."""
    whole: Total = put(evaluated(read_term(_written(coefficient, N), Scope())), {N: n, ODDS: odds})
    return whole


def _written(coefficient: Expr, n: Expr) -> Sum:
    return Sum(coefficient.xreplace({N: n}) * ODDS**_K, (_K, 0, n))


def multipliers(whole: Total, base: Total, k: Variable, context: Context) -> dict[Monomial, Poly]:
    """The ratio of the terms of two sums, as a polynomial in k and a proper fraction."""
    ratio = context.assume(covered(whole, k)).normal(whole.at(k) / base.at(k))
    return context.normal(tidy(ratio)).divided(lambda atom: k in free(atom.term)).by(k)


def add_terms(script: Script, whole: Total, base: Total, search: Search) -> None:
    """Write a sum as multiples of the sums of k^j times the base terms, up to the last but one."""
    context, n = script.goal.context, base.ends[1]
    k, shorter = context.fresh(WHOLE, whole, base), Total(*whole.args[:3], n - 1)
    if whole != shorter:
        script.add(Split(whole, n), search)
    ratio = multipliers(shorter, base, k, context)
    terms = [(c.term, product(monomial).term * base.at(k)) for monomial, c in ratio.items()]
    inside = Add(*(Total.of(c * term, k, *shorter.ends) for c, term in terms))
    outside = Add(*(c * Total.of(term, k, *shorter.ends) for c, term in terms))
    collected = by(Replace(shorter, inside), search, search, by(Collect()))
    by_terms = by(Have(Equal(shorter, inside)), search, by(Congruent(), search), collected)
    if shorter != outside:
        script.add(Have(Equal(shorter, outside)), search, by_terms)


def by_eliminating_sums(search: Search, goal: Goal) -> Proof | None:
    """With each sum as one unknown, as their normal forms are long."""
    wholes = (
        whole for formula in (goal.formula, *equations(goal.context)) for whole in closed(formula, Total)
    )
    fold = Generalise(tuple(dict.fromkeys(whole for whole in wholes if whole.ends[0] != whole.ends[1])))
    return attempt(fold, goal, partial(prove_equation, search=search, guesses=0))


def add_telescope(script: Script, multiplier: Expr, k: Variable, base: Total, search: Search) -> None:
    rule = Fundamental(Total.of(multiplier * base.at(k), k, S.Zero, base.ends[1] - 1))
    if script.add(rule, search):
        add_terms(script, rule.equation.args[0], base, search)


@cache
def binomial_theorem(coefficient: Expr, strategy: Callable[[Goal, Search], Proof | None]) -> Theorem:
    """By induction. In the step, the terms for n + 1 less 1 + r times those for n telescope."""
    search, k = Search(strategy, 1), fresh(WHOLE)
    base, longer = binomial_sum(coefficient), binomial_sum(coefficient, N + 1)

    def by_telescoping(goal: Goal) -> Proof | None:
        script = Script(goal)
        script.add(Split(longer, N + 1), search)
        add_terms(script, Total(*longer.args[:3], N), base, search)
        add_telescope(script, k / (N + 1 - k), k, base, search)
        add_terms(script, base, base, search)
        return script.finish(partial(by_eliminating_sums, search))

    pascal = Eq(_written(coefficient, N + 1), (1 + ODDS) * _written(coefficient, N), evaluate=False)
    step = _proved(pascal, by_telescoping, search)
    sums = binomial_sum(coefficient, k), binomial_sum(coefficient, k + 1)
    law = Every.of(Equal(sums[0], (1 + ODDS) ** k), k, S.Zero, S.Infinity)
    induction = by(Induction(), search, by(Cite(step, ((N, k),)), search, by(Generalise(sums), search)))
    claim = Eq(_written(coefficient, N), (1 + ODDS) ** N, evaluate=False)
    return _proved(claim, by(Have(law), search, induction, by(Instance(law, N), search)), search)


def _proved(claim: Eq, prover: Prover, search: Search) -> Theorem:
    problem = Problem(claim, (Ge(N, 0),))
    proof = attempt(Introduce(), problem.goal(Context()), by(Introduce(), search, prover))
    assert proof is not None
    return certify(problem, proof)
