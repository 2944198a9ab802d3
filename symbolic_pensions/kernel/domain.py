"""The conditions under which a term makes sense: denominators, logarithms, ranges, convergence, kinks."""

from collections.abc import Iterator, Set
from functools import lru_cache, reduce
from typing import NamedTuple

from sympy import Abs, Add, Basic, Expr, Mul, Pow, S, Symbol, exp, log
from sympy.core.function import AppliedUndef

from symbolic_pensions.kernel.calculus import Slope, derivative, evaluated, shape
from symbolic_pensions.kernel.terms import (
    CACHE,
    TRUE,
    All,
    Area,
    AtLeast,
    Binder,
    Branch,
    Convergent,
    Equal,
    Every,
    Floor,
    Formula,
    Given,
    Greater,
    HasLimit,
    Lim,
    Near,
    Primitive,
    Rejected,
    Relation,
    Some,
    Tends,
    Unequal,
    declared,
    free,
    fresh,
    mentions,
    negation,
    put,
    subterms,
)

Variables = frozenset[Symbol]
ANY_SIGN = frozenset({-1, 0, 1})


class Condition(NamedTuple):
    """A `technical` condition is one that our methods need, but that the term can make sense without."""

    formula: Formula
    technical: bool = False


def sense(term: Basic, moving: Variables = frozenset(), smooth: Variables = frozenset()) -> Formula:
    """All the conditions, as one formula."""
    return All(*(condition.formula for condition in conditions(term, moving, smooth)))


@lru_cache(CACHE)
def conditions(
    term: Basic, moving: Variables = frozenset(), smooth: Variables = frozenset()
) -> tuple[Condition, ...]:
    """What must hold, in an order in which each condition makes sense given those before it.

    Where they hold throughout a closed range of the `moving` variables, the term is locally bounded there,
    and continuous unless it has a Branch. At a point where they hold, it is differentiable in `smooth`.
    """
    found = _conditions(term, (moving | smooth) & free(term), smooth & free(term))
    return tuple(dict.fromkeys(condition for condition in found if not obvious(condition.formula)))


def _conditions(term: Basic, moving: Variables, smooth: Variables) -> Iterator[Condition]:
    if isinstance(term, Tends):
        own = HasLimit(evaluated(term.args[0]))
        yield from (c for side in term.args for c in conditions(side, moving, smooth) if c.formula != own)
    elif isinstance(term, Some):  # it may hold by one part while another makes no sense
        for part in term.args:
            yield from (Condition(f, technical=True) for f, _ in conditions(part, moving, smooth))
    elif isinstance(term, Convergent):
        yield from (c for c in conditions(term.args[0], moving, smooth) if c.formula != evaluated(term))
    elif isinstance(term, Branch):
        yield from _branch(term, moving, smooth)
    else:
        operation, operands = shape(term)
        for operand in term.ends if isinstance(term, Binder) else operands:
            yield from conditions(operand, moving, smooth)
        if isinstance(term, Binder):
            yield from _binder(term, moving, smooth)
        elif operation is Pow:
            yield from _power(evaluated(operands[0]), evaluated(operands[1]), moving, smooth)
        elif operation is log:
            yield Condition(Greater(_steady(evaluated(operands[0]), moving)))
        elif operation is Abs and smooth:
            yield Condition(Unequal(evaluated(operands[0])), technical=True)
        elif isinstance(term, Floor) and moving:
            raise Rejected("a floor under an integral or a derivative is not supported")
        elif isinstance(term, AppliedUndef) and term.is_integer:
            _require_whole(*operands)


def _power(base: Expr, power: Expr, moving: Variables, smooth: Variables) -> Iterator[Condition]:
    if (power.is_Integer and power >= 0) or (signs(base) == {1} and not mentions(base, Branch)):
        return
    _steady(base, moving)
    _steady(power, moving)
    if power.is_integer:
        yield Condition(Unequal(base) if power.is_Integer else Some(Unequal(base), AtLeast(power)))
        return
    if power.is_Rational:
        yield Condition(AtLeast(base) if power > 0 else Greater(base))
    else:
        # Technical, as a negative base makes sense if the exponent happens to be whole.
        yield Condition(Some(Greater(base), All(AtLeast(base), Greater(power))), technical=True)
    if smooth:
        yield Condition(Greater(base), technical=True)


def _branch(term: Branch, moving: Variables, smooth: Variables) -> Iterator[Condition]:
    for formula, technical in conditions(term.args[0], moving, smooth):
        yield Condition(formula, technical or not isinstance(term.args[0], Relation))
    test = evaluated(term.args[0])
    for relation in subterms(test, Relation):
        if smooth & free(relation):
            yield Condition(Unequal(_steady(relation.gap, moving)), technical=True)
    jumps = bool(moving & free(test))
    for guard, value in zip((test, negation(test)), term.args[1:], strict=True):
        for formula, technical in conditions(value, moving, smooth):
            yield Condition(Given(_closure(guard) if jumps else guard, formula), technical or jumps)


def _closure(test: Formula) -> Formula:
    """A piece must make sense up to its edge, or it could be unbounded."""
    if isinstance(test, Unequal) or mentions(test, Branch):
        return TRUE
    if isinstance(test, Relation):
        return test if isinstance(test, Equal) else AtLeast(*test.args)
    return type(test)(*map(_closure, test.args))


def _binder(term: Binder, moving: Variables, smooth: Variables) -> Iterator[Condition]:
    x = fresh(term.slot, term)
    body, ends = term.opened(x), [_steady(evaluated(end), moving) for end in term.ends]
    if isinstance(term, Lim):
        if moving or any(conditions(part) for part in subterms(body, Slope)):
            raise Rejected(
                "a limit under an integral or a derivative, or of this derivative, is not supported"
            )
        yield from _cancelled(body, x, *ends)
        yield Condition(HasLimit(evaluated(term)))
    elif isinstance(term, Slope):
        found = conditions(body, moving, smooth | {x})
        again = smooth | {x} if smooth & free(ends[0]) else smooth
        beyond = conditions(derivative(evaluated(body), x), moving | {x}, again)
        found += tuple(Condition(formula, technical=True) for formula, _ in beyond)
        yield from (Condition(put(formula, {x: ends[0]}), technical) for formula, technical in found)
    elif isinstance(term, Near):
        if any(x in free(part) for part in subterms(body, (Floor, Lim))) or _jumps(body, {x}):
            raise Rejected("uniform convergence of something that jumps is not supported")
        yield from (Condition(put(f, {x: ends[0]}), t) for f, t in conditions(body, moving, smooth))
    elif isinstance(term, Primitive):
        yield from (c for c in conditions(body) if x not in free(c.formula))
    else:
        yield from _range(term, x, *ends, moving=moving, smooth=smooth)


def _cancelled(body: Expr, x: Symbol, point: Expr, side: Expr) -> Iterator[Condition]:
    """The limit rules see a body after sympy has cancelled in it, so ask for what that loses."""
    kept = [formula for formula, _ in conditions(evaluated(body))]

    def lost(formula: Formula) -> bool:
        if isinstance(formula, Unequal) and isinstance(formula.gap, Mul):
            return any(lost(Unequal(f)) for f in formula.gap.args)
        return formula not in kept and not obvious(formula)

    yield from (c for c in conditions(body) if x not in free(c.formula))
    if any(x in free(formula) and lost(formula) for formula, _ in conditions(body)):
        away = Greater(side * (x - point)) if side else Unequal(x, point)
        plain = (f for f in kept if not mentions(f, (Binder, Branch, Given)))
        guard = All(Greater(x) if point == S.Infinity else away, *plain)
        yield Condition(Every.of(Given(guard, sense(body)), x, -S.Infinity, S.Infinity), technical=True)


def _range(
    term: Binder, x: Symbol, lower: Expr, upper: Expr, *, moving: Variables, smooth: Variables
) -> Iterator[Condition]:
    body, integral = term.opened(x), isinstance(term, Area)
    if not integral and not isinstance(term, Every) and upper != S.Infinity:
        yield Condition(AtLeast(_require_whole(upper), lower - 1))
    if not integral and not isinstance(term, Every):
        _require_whole(lower)
    for formula, technical in conditions(body, moving | {x} if integral else moving, smooth):
        if (integral or upper == S.Infinity) and x not in free(formula):
            yield Condition(formula, technical)
            continue
        yield Condition(Every.of(formula, x, lower, upper), technical)
        if integral and upper != S.Infinity and not signs(upper - lower) <= {0, 1}:
            yield Condition(Every.of(formula, x, upper, lower), technical)
    roots = (power for power in subterms(evaluated(body), Pow) if not power.exp.is_integer)
    if integral and (mentions(body, Branch) or any(x in free(root.base) for root in roots)):
        for end in (end for end in (lower, upper) if smooth & free(end)):
            at_end = conditions(body, moving, smooth | {x})
            yield from (Condition(put(formula, {x: end}), technical=True) for formula, _ in at_end)
    if upper == S.Infinity and not isinstance(term, Every):
        if _jumps(body, smooth):
            raise Rejected("a Piecewise that jumps inside an infinite range cannot be differentiated")
        plain = Convergent(evaluated(term))
        yield Condition(plain)
        if varying := sorted(moving & free(body), key=str):
            yield Condition(reduce(lambda f, v: Near.of(f, v, v), varying, plain), technical=True)


def _steady(term: Expr, moving: Variables) -> Expr:
    """A quantity that jumps can come as near to 0 as it likes without being 0."""
    if _jumps(term, moving):
        raise Rejected("a Piecewise that jumps inside a denominator, logarithm or limit is not supported")
    return term


def _jumps(term: Basic, variables: Set[Symbol]) -> bool:
    return any(variables & free(branch.args[0]) for branch in subterms(term, Branch))


def _require_whole(*terms: Expr) -> Expr:
    for term in map(evaluated, terms):
        if not term.is_integer:
            raise Rejected(f"{term} must be a whole number here: declare its symbols with integer=True")
    return terms[0]


def obvious(formula: Formula) -> bool:
    """True by the declared signs alone."""
    if isinstance(formula, Relation):
        return signs(formula.gap) <= formula.signs
    if isinstance(formula, All | Some):
        return (all if isinstance(formula, All) else any)(map(obvious, formula.args))
    return isinstance(formula, Every | Given) and obvious(formula.args[isinstance(formula, Given)])


@lru_cache(CACHE)
def signs(term: Expr) -> frozenset[int]:
    """The signs that a term can have where it makes sense, going by its shape."""
    if term.is_Rational or term.is_Symbol or isinstance(term, AppliedUndef):
        return declared(term)
    if isinstance(term, exp) or term is S.Exp1:
        return frozenset({1})
    if isinstance(term, Abs):
        return frozenset(map(abs, signs(term.args[0])))
    if isinstance(term, Mul):
        return reduce(lambda a, b: frozenset(s * t for s in a for t in b), map(signs, term.args))
    if isinstance(term, Add):
        parts = [signs(part) for part in term.args]
        every = frozenset().union(*parts)
        return ANY_SIGN if {-1, 1} <= every else every if all(0 in part for part in parts) else every - {0}
    if isinstance(term, Pow) and term.exp.is_Integer:
        return frozenset(s ** abs(int(term.exp)) for s in signs(term.base) if s or term.exp > 0) or ANY_SIGN
    if isinstance(term, Pow) and (signs(term.base) == {1} or term.exp.is_Rational):
        return frozenset({1}) if 0 not in signs(term.base) or term.exp < 0 else frozenset({0, 1})
    return ANY_SIGN
