"""What a standard symbol takes for granted: its lives are alive, and its terms are not negative."""

from collections.abc import Iterable, Iterator, Sequence

from sympy import Basic, Dummy, Expr, Gt, Lt, Symbol

from symbolic_pensions.actuarial.standard.family import KEYWORDS, Standard
from symbolic_pensions.kernel.syntax import Named

__all__: list[str] = []


def named_in(formulas: Iterable[Basic]) -> Iterator[tuple[Standard, set[Symbol]]]:
    """Each standard quantity, from left to right, with the variables that are bound around it."""
    for formula in formulas:
        if isinstance(formula, Standard):
            yield formula, set()
        for part in formula.args:
            if part.has(Named):
                bound = part.free_symbols - formula.free_symbols | set(getattr(formula, "bound_symbols", ()))
                yield from ((found, inner | bound) for found, inner in named_in([part]))


def granted(formulas: Iterable[Basic]) -> list[Basic]:
    """Nothing is taken for granted of a bound variable: its range has to show it."""
    facts = (fact for q, bound in named_in(formulas) for fact in _facts(q) if not fact.free_symbols & bound)
    kept = [fact for fact in dict.fromkeys(facts) if fact.is_Relational]
    return [fact for fact in kept if not _follows(fact, [other for other in kept if other != fact])]


def _facts(quantity: Standard) -> Iterator[Basic]:
    keywords = quantity.keywords
    if "benefit" in keywords:
        yield from _facts(keywords["benefit"])
    if "life" in keywords and quantity.form.of_the_living:
        yield from map(quantity.actual, quantity.general["life"].present())
    for name, value in keywords.items():
        if name == "rate":
            yield Gt(value, 0 if isinstance(value, Symbol) else -1)
        elif name in KEYWORDS and isinstance(value, Expr):
            yield value >= 0 if KEYWORDS[name].may_be_zero else value > 0
    yield from map(quantity.actual, quantity.form.facts)


def _follows(fact: Basic, others: Sequence[Basic]) -> bool:
    """Whether the signs that the others give to single symbols settle it, as t >= 0 does t + 1 >= 0."""
    signs = (other for other in others if isinstance(other.gts, Symbol) and other.lts == 0)
    signed = {
        sign.gts: Dummy(positive=True) if isinstance(sign, Gt) else Dummy(nonnegative=True)
        for sign in sorted(signs, key=lambda sign: isinstance(sign, Gt))
    }
    margin = (fact.gts - fact.lts).xreplace(signed).expand()
    return bool(margin.is_positive if isinstance(fact, Gt | Lt) else margin.is_nonnegative)
