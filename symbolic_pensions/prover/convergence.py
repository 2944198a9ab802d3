"""Showing that integrals and sums converge, and finding bounds for what decays."""

from collections.abc import Iterator
from itertools import permutations

from sympy import Expr, Mul, Pow, S, exp

from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.convergence import Converge, Dominate, Nearby, Unrelated, unwrapped
from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import (
    RANGES,
    Binder,
    Convergent,
    Greater,
    Near,
    Relation,
    free,
    mentions,
    put,
    subterms,
)
from symbolic_pensions.kernel.theorem import Proof
from symbolic_pensions.kernel.values import Abs, Applied, Rejected, Variable, operate, signs
from symbolic_pensions.prover.shapes import functions_in, laws, pieces, root_in
from symbolic_pensions.prover.tactics import Search, attempt, closed, first


def by_known_terms(goal: Goal, search: Search) -> Proof | None:
    """Each term of the body decays, or is known to converge."""
    context, formula = goal
    whole, points = unwrapped(formula, context)
    known = [
        f
        for f in context.facts
        if isinstance(f, Convergent | Near) and functions_in(f) <= functions_in(whole)
    ]
    known = [f for f in known if functions_in(f) or (mentions(f, exp) and not functions_in(whole))][:12]
    choices = (facts for n in range(4 if len(known) < 7 else 3) for facts in permutations(known, n))
    x = context.fresh(whole.slot, formula)
    kinks = (
        part.args[0] if isinstance(part, Abs) else part.gap
        for part in closed(whole.opened(x), (Abs, Relation))
    )
    beyond = tuple(
        root for kink in kinks if (root := root_in(kink, x)) is not None and not free(root) & set(points)
    )
    useless: list[tuple[object, ...]] = []
    for facts in choices:
        if not any(facts[: len(start)] == start for start in useless):
            try:
                Converge(facts, beyond).apply(goal)
            except Rejected as refusal:
                useless += [facts] * isinstance(refusal, Unrelated)
                continue
            if proof := attempt(Converge(facts, beyond), goal, search):
                return proof
    return None


def by_bound(goal: Goal, search: Search) -> Proof | None:
    """The body is within one that converges."""
    if search.depth < 1:
        return None
    context, formula = goal
    whole, points = unwrapped(formula, context)
    x = context.fresh(whole.slot, formula)
    bodies = [*bounds(whole.opened(x), x, context)] if not points else []
    larger = [whole.of(body, x, *whole.ends) for body in bodies]
    larger += [f.args[0] for f in context.facts if isinstance(f, Convergent) and f.args[0].func == whole.func]
    margins = [
        S.One,
        *(
            s
            for s in sorted(set().union(*map(free, laws(context))), key=str)
            if points and context.evident(Greater(s))
        ),
    ]
    return first(
        attempt(Dominate(bound, margin), goal, search.shallower) for bound in larger for margin in margins[:4]
    )


def by_margin(goal: Goal, search: Search) -> Proof | None:
    """A condition holds around a point: within 1 of it, or within half the room that a fact leaves it."""
    own = free(goal.formula.ends[0])
    rooms = [fact.gap for fact in goal.context.facts if isinstance(fact, Greater) and own & free(fact)]
    rooms += [variable for variable in sorted(own, key=str) if signs(variable) == {1}]
    margins = (S.One, *(room / 2 for room in rooms if not mentions(room, (Applied, Binder))))
    return first(attempt(Nearby(margin), goal, search) for margin in margins)


def bounds(body: Expr, x: Variable, context: Context) -> Iterator[Expr]:
    """The elementary factors of the body, times a constant that may bound the others."""
    factors = [
        factor
        for whole in Mul.make_args(body)
        for factor in (
            [exp(c * p) for p, c in pieces(whole.args[0], x).items()] if isinstance(whole, exp) else [whole]
        )
    ]
    plain = Mul(
        *(f for f in factors if x not in free(f) or not (mentions(f, (Applied, *RANGES)) or _doubly(f, x)))
    )
    rest = Mul(*factors) / plain
    tails = any(x in free(part) and part.ends[1] == S.Infinity for part in subterms(rest, RANGES))
    if rest != 1 and x in free(plain) and not tails:
        sides = (
            side
            for fact in laws(context)
            for side in fact.body.args
            if fact.slot not in free(side) and side != 0
        )
        first_values = (put(rest, {x: start}) for start in (S.Zero, *starts(context)))
        yield from (
            operate(Abs, plain) * operate(Abs, constant)
            for constant in dict.fromkeys([S.One, *sides, *first_values])
        )


def _doubly(factor: Expr, x: Variable) -> bool:
    """Like the exp(-c^x) of Gompertz."""
    inner = subterms(factor.args[0], (exp, Pow)) if isinstance(factor, exp) else ()
    return any(x in free(part.as_base_exp()[1]) for part in inner)


def starts(context: Context) -> list[Expr]:
    """Where the infinite ranges of the facts begin."""
    ranges = (b for fact in context.facts for b in (*closed(fact, RANGES), *[fact] * (fact in laws(context))))
    return list(
        dict.fromkeys(b.ends[0] for b in ranges if b.ends[1] == S.Infinity and b.ends[0] != -S.Infinity)
    )
