"""The inequality of Cauchy and Schwarz."""

from collections.abc import Iterator
from functools import partial
from itertools import permutations

from sympy import Expr, Mul, S

from symbolic_pensions.kernel.polynomial import Atom, Poly
from symbolic_pensions.kernel.rules import Cases, Generalise, Goal, Have, Instance, Introduce
from symbolic_pensions.kernel.terms import (
    All,
    Area,
    AtLeast,
    Binder,
    Equal,
    Every,
    Greater,
    Relation,
    Total,
    covered,
    free,
    mentions,
)
from symbolic_pensions.kernel.theorem import Proof
from symbolic_pensions.kernel.values import REAL, Variable
from symbolic_pensions.prover.methods.comparisons import merged
from symbolic_pensions.prover.methods.signs import add_own_sign, by_comparison, closed_forms, conclude
from symbolic_pensions.prover.script import Prover, Script, by, from_facts
from symbolic_pensions.prover.search import Outcome, Search
from symbolic_pensions.prover.shapes import closed, tidy, writable


def by_variance(goal: Goal, search: Search) -> Outcome:
    """A variance is not negative: the square of the first moment is at most the total weight times the second.

    Example: sum(c(k)*T(k), k, 1, n)^2 <= sum(c(k), k, 1, n)*sum(c(k)*T(k)^2, k, 1, n)
    Given: positive(c); n >= 1
    """
    for moments in _moments(goal):
        total, mean, square = moments
        script, lemma = Script(goal), All(AtLeast(total), AtLeast(square), AtLeast(total * square, mean**2))
        if script.add(Have(lemma), search, partial(_discriminant, moments, search)):
            lemmas = closed_forms(script.goal._replace(formula=AtLeast(total)), search)
            if proof := conclude(script.goal, lemmas, search):
                return script.closed_by(proof)
    return None


def _moments(goal: Goal) -> Iterator[tuple[Binder, Binder, Binder]]:
    """Integrals or sums of w, w u and w u², with w not negative. The last two are in the goal."""
    context, formula = goal
    if not isinstance(formula, Relation):
        return
    degrees = (
        n
        for monomial, _ in context.normal(formula.gap)
        for atom, n in monomial
        if mentions(atom.term, Binder)
    )
    wholes = list(closed(formula, (Area, Total))) if any(abs(n) > 1 for n in degrees) else []
    found = set()
    for one, other in permutations(wholes, 2):
        if (one.func, one.ends) == (other.func, other.ends):
            x = context.fresh(one.slot, formula)
            inside = context.assume(covered(one, x))
            mean, square = (_moving(whole.opened(x), x) for whole in (one, other))
            weight = inside.normal(mean) ** 2 * inside.normal(square).inverse
            is_plain = mean != square and not any(x in free(a.term) for a in _denominators(weight))
            sign = next((s for s in (1, -1) if is_plain and inside.evident(AtLeast(s * square))), 0)
            if sign and writable(weight) and (mean, square) not in found:
                found.add((mean, square))
                bodies = sign * tidy(weight), sign * mean, sign * square
                yield tuple(one.of(body, x, *one.ends) for body in bodies)


def _denominators(poly: Poly) -> Iterator[Atom]:
    return (atom for atom, exponent in poly.factors[1] if exponent < 0 and atom.kind != "exp")


def _moving(body: Expr, x: Variable) -> Expr:
    return Mul(*(factor for factor in Mul.make_args(body) if x in free(factor)))


def _discriminant(moments: tuple[Binder, Binder, Binder], search: Search, goal: Goal) -> Proof | None:
    """For every t the total of w (u - t)² is not negative, and two values of t show the rest."""
    total, mean, square = moments
    t, script = goal.context.fresh(REAL, goal.formula), Script(goal)
    law = Every.of(AtLeast(square - 2 * t * mean + t**2 * total), t, -S.Infinity, S.Infinity)
    if not all(add_own_sign(script, whole, AtLeast, search) for whole in (total, square)):
        return None
    if not script.add(
        Have(law), search, by(Introduce(), lambda at_t: by_comparison(merged(at_t), at_t, search))
    ):
        return None

    def at(point: Expr) -> Prover:
        return by(Instance(law, point), search, from_facts, by(Generalise(moments), from_facts))

    no_weight = by(Cases(Equal(mean)), search, from_facts, at((square + 1) / (2 * mean)))
    return script.finish(by(Cases(Greater(total)), search, at(mean / total), no_weight))
