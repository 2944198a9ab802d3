"""A claim about age 65, restated for any age. The prover would write out 65 terms of each sum."""

from collections.abc import Callable, Iterator, Sequence

from sympy import Basic, Expr, Symbol, preorder_traversal
from sympy.core.function import AppliedUndef

from symbolic_pensions.actuarial.quantity import symbol
from symbolic_pensions.actuarial.standard.family import Standard
from symbolic_pensions.actuarial.standard.status import AGES
from symbolic_pensions.kernel.syntax import Kind, kind_of, rebuild

__all__: list[str] = []

OLDEST_KEPT = 12


def at_any_age(formulas: Sequence[Basic]) -> tuple[list[Basic], dict[Symbol, Expr]]:
    """The formulas with a symbol for the youngest numeric age, from which the others count, and its value."""
    parts = (part for formula in formulas for part in preorder_traversal(formula))
    ages = [years for part in parts for place in _places(part) if (years := _years(part.args[place]))]
    taken = {each.name for formula in formulas for each in formula.atoms(Symbol)}
    if not ages or "age" in taken:
        return list(formulas), {}
    youngest = min(ages)
    age = symbol("age", integer=True) if youngest.is_Integer else symbol("age")
    return [_moved(formula, lambda old: old - youngest + age) for formula in formulas], {age: youngest}


def _places(part: Basic) -> Iterator[int]:
    """Which of its arguments are ages."""
    if isinstance(part, Standard):
        yield from (place for place, letter in enumerate(part.parameters[: part.arity]) if letter in AGES)
    elif isinstance(part, AppliedUndef) and kind_of(part.func) is Kind.LIFE_TABLE:
        yield 0


def _years(age: Expr) -> Expr | None:
    number = age.as_coeff_Add()[0]
    return number if number > OLDEST_KEPT else None


def _moved(formula: Basic, move: Callable[[Expr], Expr]) -> Basic:
    ages = [place for place in _places(formula) if _years(formula.args[place])]
    parts = [move(part) if place in ages else _moved(part, move) for place, part in enumerate(formula.args)]
    return formula if tuple(parts) == formula.args else rebuild(formula, parts)
