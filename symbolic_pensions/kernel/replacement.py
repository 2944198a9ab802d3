"""Putting a formula for an arbitrary function, when the formula is of the function's kind."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Any

from sympy import Basic, Expr, Pow, S, exp

from symbolic_pensions.kernel.breaks import SMOOTH, exposed, grade, graded, is_linear, jumps, may_break
from symbolic_pensions.kernel.calculus import derivative, slope
from symbolic_pensions.kernel.domain import piecewise_sense, sense
from symbolic_pensions.kernel.rules import Goal, Rule, changed_facts, changed_goal
from symbolic_pensions.kernel.syntax import Kind
from symbolic_pensions.kernel.terms import (
    RANGES,
    All,
    Area,
    AtLeast,
    Branch,
    Convergent,
    Curve,
    Equal,
    Every,
    Formula,
    Greater,
    Near,
    Prod,
    Unequal,
    free,
    fresh,
    rebuilt,
    subterms,
)
from symbolic_pensions.kernel.values import (
    REAL,
    Abs,
    Applied,
    Slot,
    Variable,
    is_whole,
    lineage,
    require,
    signs,
)


def admissible(function: Applied, value: Curve, kind: Kind) -> Formula:
    """The body of `value` is of this kind, and has the sign that `function` is declared to have."""
    require(not function.whole, "a function of whole numbers cannot be replaced")
    require(not value.slot.whole and len(function.args) == 1, "not a function of one real variable")
    x = fresh(value.slot, value)
    body, everywhere = value.opened(x), (x, -S.Infinity, S.Infinity)
    require(is_smooth(body, x) if kind is Kind.SMOOTH else _is_piecewise(body, x), f"not {kind}")
    require(kind is Kind.PIECEWISE or not jumps(body, {x}), "it may jump")
    regular = sense(body, smooth=frozenset({x})) if kind is Kind.SMOOTH else piecewise_sense(body, x)
    needed = Every.of(All(regular, signed(body, function)), *everywhere)
    if kind is not Kind.LIFE_TABLE:
        return needed
    # What falls, and converges against exp(rate x) for some rate > 0, is below a multiple of exp(-rate x).
    rate = fresh(REAL, body, x)
    bounded = Near.of(Convergent(Area.of(exp(rate * x) * body, x, S.Zero, S.Infinity)), rate, S.Zero)
    rise = derivative(body, x)
    return All(needed, Every.of(All(sense(rise), AtLeast(S.Zero, rise)), *everywhere), bounded)


def is_smooth(body: Expr, x: Variable) -> bool:
    """Where its conditions for one derivative hold, it has them all."""
    breaks = any(may_break(part) and x in free(part) for part in subterms(body, Expr))
    return not breaks and not jumps(body, {x}) and not any(_doubtful(body, x))


def _is_piecewise(body: Expr, x: Variable) -> bool:
    """Where its conditions hold, it is smooth between breaks, as the integral of such a function is."""
    ages = [part.args[0] for part in subterms(body, Expr) if may_break(part)]
    for part, whole in _doubtful(body, x):
        if whole is None or x in free(whole.body) or _slots(part) != {whole.slot}:
            return False
        if not may_break(part) or not is_linear(part.args[0], whole.slot):
            return False
        ages += whole.ends
    return all(is_linear(age, x) for age in ages if x in free(age))


def _doubtful(body: Expr, x: Variable) -> Iterator[tuple[Expr, Area | None]]:
    """The parts that may have a first derivative and no second, each with any integral that hides it."""
    for part in subterms(body, Expr):
        if _singular(part, {x}):
            yield part, None
        for inner in subterms(part.body, Expr) if isinstance(part, Area) and x in free(part) else ():
            if _singular(inner, _slots(inner), nested=True):
                yield inner, part


def _slots(term: Basic) -> set[Variable]:
    return {variable for variable in free(term) if isinstance(variable, Slot)}


def _singular(part: Expr, variables: set[Variable], nested: bool = False) -> bool:
    """`nested` parts vary with a variable of integration, and have not been asked to be smooth in it."""
    if isinstance(part, RANGES):
        return bool(variables & free(part.body)) and (isinstance(part, Prod) or part.ends[1] == S.Infinity)
    if isinstance(part, Pow) and not part.exp.is_Integer and 0 in signs(part.base):
        return bool(variables & free(part) if nested else variables & free(part.base) and is_whole(part.exp))
    rough = isinstance(part, Abs | Branch) or may_break(part)
    return nested and rough and bool(variables & free(part.args[0]))


def signed(value: Expr, like: Expr) -> Formula:
    """The value has a sign that the declaration of `like` allows."""
    allowed = signs(like)
    if len(allowed) == 3:
        return All()
    for relation in (Equal, Unequal, Greater, AtLeast):
        if relation.signs == allowed:
            return relation(value)
    return (AtLeast if 0 in allowed else Greater)(S.Zero, value)


def specialised(formula: Basic, symbols: Mapping[Variable, Expr], functions: Mapping[Any, Curve]) -> Any:
    """Put terms for symbols, and admissible bodies for functions of one variable and their derivatives."""
    for function, value in functions.items():
        if (
            function.regularity is not Kind.SMOOTH
            and _may_have_breaks(value)
            and not _is_shifted_function(value)
        ):
            # At a break, the formula for a derivative need not give its limit from the right.
            slopes = (a for a in exposed(formula) if isinstance(a, Applied) and a.func != function)
            require(all(lineage(a)[0] != function for a in slopes), "a derivative may be at a break")
            require(all(graded(a) != function for a in subterms(formula, Applied)), "the breaks are unknown")
    return _specialised(formula, symbols, functions)


def _may_have_breaks(value: Curve) -> bool:
    x = fresh(value.slot, value)
    body = value.opened(x)
    overlooked = set(sense(body, smooth=frozenset({x})).args) - set(piecewise_sense(body, x).args)
    return bool(overlooked) or not is_smooth(body, x)


def _is_shifted_function(value: Curve) -> bool:
    body = value.body
    plain = isinstance(body, Applied) and len(body.args) == 1 and not any(lineage(body)[1])
    return plain and value.slot not in free(body.args[0] - value.slot)


def _specialised(term: Basic, symbols: Mapping[Variable, Expr], functions: Mapping[Any, Curve]) -> Basic:
    if term in symbols:
        return symbols[term]
    replaced = [a for a in subterms(term, Applied) if (graded(a) or lineage(a)[0]) in functions]
    if not replaced and free(term).isdisjoint(symbols):
        return term
    if term not in replaced:
        avoid = (*symbols.values(), *functions.values())
        return rebuilt(term, lambda child: _specialised(child, symbols, functions), *avoid)
    require(len(term.args) == 1, "only a function of one variable can be replaced")
    point = _specialised(term.args[0], symbols, functions)
    if graded(term):
        value = functions[graded(term)]
        shifted = _is_shifted_function(value) and may_break(value.body)
        return grade(value.body.func)(*value.at(point).args) if shifted else SMOOTH
    function, (order,) = lineage(term)
    value = functions[function]
    for _ in range(order):
        value = slope(value)
    return value.at(point)


@dataclass(frozen=True)
class Define(Rule):
    """The fact says f(x) = body for all x: put the body for f, and its derivatives for those of f."""

    fact: Every

    def apply(self, goal: Goal) -> list[Goal]:
        fact = self.fact
        require(isinstance(fact, Every) and fact in goal.context.facts, "not a forall fact")
        require(fact.ends == (-S.Infinity, S.Infinity) and isinstance(fact.body, Equal), "not a definition")
        sides = [side for side in fact.body.args if isinstance(side, Applied) and side.args == (fact.slot,)]
        plain = sides and not any(lineage(sides[0])[1]) and not graded(sides[0])
        require(plain and fact.body.gap != 0, "not a definition")
        x = goal.context.fresh(fact.slot, fact)
        applied = sides[0].func(x)
        value = Curve.of(next(side for side in fact.opened(x).args if side != applied), x)
        regular = admissible(applied, value, Kind.PIECEWISE if may_break(applied) else Kind.SMOOTH)

        def change(formula: Formula) -> Formula:
            return specialised(formula, {}, {applied.func: value})  # type: ignore[no-any-return]

        return [
            *goal.needs(regular),
            Goal(
                changed_facts(goal.context.assume(regular), change),
                changed_goal(goal.formula, change, goal.context),
            ),
        ]
