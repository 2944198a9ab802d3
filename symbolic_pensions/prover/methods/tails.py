"""Bounds for a body far out on an infinite range."""

from collections.abc import Iterator

from sympy import Expr, Mul, Pow, S, exp

from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.terms import RANGES, free, mentions, put, subterms
from symbolic_pensions.kernel.values import Abs, Applied, Variable, operate
from symbolic_pensions.prover.methods.falling import falling_factors
from symbolic_pensions.prover.shapes import closed, laws, pieces


def bounding_bodies(body: Expr, x: Variable, context: Context, start: Expr = S.Zero) -> Iterator[Expr]:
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
    if rest != 1 and not tails and _may_decay(plain, x):
        sides = (
            side
            for fact in laws(context)
            for side in fact.body.args
            if fact.slot not in free(side) and side != 0
        )
        first_values = [put(rest, {x: point}) for point in (start, S.Zero, *tail_starts(context))]
        falling = first_values[:1] if falling_factors(rest, x, context) else []
        yield from (
            operate(Abs, plain) * operate(Abs, constant)
            for constant in dict.fromkeys([*falling, S.One, *sides, *first_values])
        )


def _may_decay(term: Expr, x: Variable) -> bool:
    """It is not a polynomial."""
    powers = (power for power in subterms(term, (exp, Pow)) if x in free(power))
    return any(not (isinstance(power, Pow) and power.exp.is_Integer and power.exp > 0) for power in powers)


def _doubly(factor: Expr, x: Variable) -> bool:
    """Like the exp(-c^x) of Gompertz."""
    inner = subterms(factor.args[0], (exp, Pow)) if isinstance(factor, exp) else ()
    return any(x in free(part.as_base_exp()[1]) for part in inner)


def tail_starts(context: Context) -> list[Expr]:
    """Where the infinite ranges of the facts begin."""
    ranges = (b for fact in context.facts for b in (*closed(fact, RANGES), *[fact] * (fact in laws(context))))
    return list(
        dict.fromkeys(b.ends[0] for b in ranges if b.ends[1] == S.Infinity and b.ends[0] != -S.Infinity)
    )
