"""The conditions under which a term makes sense: denominators, logarithms, ranges, convergence, kinks."""

from collections.abc import Iterator
from functools import lru_cache, reduce
from typing import NamedTuple

from sympy import Basic, Expr, Mul, Pow, S, Tuple, log

from symbolic_pensions.kernel.breaks import (
    differentiable,
    fails_only_at_breaks,
    graded,
    is_linear,
    is_stepwise,
    jumps,
    may_break,
)
from symbolic_pensions.kernel.calculus import Slope, Written, derivative, evaluated, shape
from symbolic_pensions.kernel.terms import (
    RANGES,
    TRUE,
    All,
    Area,
    Around,
    AtLeast,
    Binder,
    Branch,
    Convergent,
    Equal,
    Every,
    Formula,
    Given,
    Greater,
    HasLimit,
    Lim,
    Near,
    Primitive,
    Relation,
    Some,
    Tends,
    Unequal,
    free,
    fresh,
    is_closed,
    mentions,
    negation,
    put,
    rebuilt,
    subterms,
)
from symbolic_pensions.kernel.values import (
    CACHE,
    Abs,
    Applied,
    Floor,
    Rejected,
    Variable,
    is_infinite,
    is_whole,
    signs,
)

Variables = frozenset[Variable]


class Condition(NamedTuple):
    """A `technical` condition is one that our methods need, but that the term can make sense without."""

    formula: Formula
    technical: bool = False


def sense(term: Basic, moving: Variables = frozenset(), smooth: Variables = frozenset()) -> Formula:
    """All the conditions, as one formula."""
    return All(*(condition.formula for condition in conditions(term, moving, smooth)))


def piecewise_sense(term: Expr, x: Variable) -> Formula:
    """Where it holds throughout a bounded range, the term is differentiable at all but finitely many x."""
    moving = frozenset({x})

    def is_kink(formula: Formula) -> bool:  # of an Abs or a Branch: a denominator's is among the others too
        if isinstance(formula, Given):
            return is_kink(formula.args[1])
        return isinstance(formula, Unequal) and is_linear(formula.gap, x)

    smooth = sense(term, smooth=moving).args
    return All(
        *sense(term, moving).args, *(f for f in smooth if not fails_only_at_breaks(f, x) and not is_kink(f))
    )


@lru_cache(CACHE)
def conditions(
    term: Basic, moving: Variables = frozenset(), smooth: Variables = frozenset()
) -> tuple[Condition, ...]:
    """What must hold, in an order in which each condition makes sense given those before it.

    Where they hold throughout a closed range of the `moving` variables, the term is locally bounded there,
    and continuous unless it `jumps`. At a point where they hold, it is differentiable in `smooth`.
    """
    found = _conditions(term, (moving | smooth) & free(term), smooth & free(term))
    return tuple(dict.fromkeys(condition for condition in found if not obvious(condition.formula)))


def _conditions(term: Basic, moving: Variables, smooth: Variables) -> Iterator[Condition]:
    if isinstance(term, Tends):
        own = HasLimit(evaluated(term.args[0]))
        yield from (c for c in conditions(term.args[0], moving, smooth) if c.formula != own)
        yield from conditions(term.args[1], moving, smooth)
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
            stepping = any(jumps(evaluated(end), moving) for end in term.ends)
            for formula, technical in _binder(term, moving, smooth):
                yield Condition(_steady(formula, moving) if stepping else formula, technical)
        elif operation is Pow:
            yield from _power(evaluated(operands[0]), evaluated(operands[1]), moving, smooth)
        elif operation is log:
            yield Condition(Greater(_steady(evaluated(operands[0]), moving)))
        elif operation is Abs and smooth:
            yield Condition(Unequal(evaluated(operands[0])), technical=True)
        elif may_break(term) and smooth:
            yield Condition(differentiable(evaluated(term)), technical=True)
        elif isinstance(term, Applied) and term.whole:
            _require_whole(*operands)


def _power(base: Expr, power: Expr, moving: Variables, smooth: Variables) -> Iterator[Condition]:
    if (power.is_Integer and power >= 0) or (signs(base) == {1} and not jumps(base, moving)):
        return
    _steady(base, moving)
    if jumps(power, moving) and not is_stepwise(Tuple(base, power), moving):
        # A pole could sit just where the exponent steps away from it.
        yield Condition((Unequal if is_whole(power) else Greater)(base), technical=True)
        return
    if is_whole(power):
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
    for relation in filter(is_closed, subterms(test, Relation)):
        if smooth & free(relation):
            yield Condition(Unequal(_steady(relation.gap, moving)), technical=True)
    moves = bool(moving & free(test))
    for guard, value in zip((test, negation(test)), term.args[1:], strict=True):
        for formula, technical in conditions(value, moving, smooth):
            yield Condition(Given(_closure(guard, moving) if moves else guard, formula), technical or moves)


def _closure(test: Formula, moving: Variables) -> Formula:
    """A piece must make sense up to its edge, or it could be unbounded."""
    if isinstance(test, Unequal) or jumps(test, moving):
        return TRUE
    if isinstance(test, Relation):
        return test if isinstance(test, Equal) else AtLeast(*test.args)
    return type(test)(*(_closure(part, moving) for part in test.args))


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
        yield from _slope(body, x, ends[0], moving, smooth)
    elif isinstance(term, Around):
        raise Rejected("only the kernel states what holds around a point")
    elif isinstance(term, Near):
        limits = any(x in free(part) for part in subterms(body, Lim))
        if limits or _may_step(body, x):
            raise Rejected("uniform convergence of something that jumps is not supported")
        for formula, technical in conditions(body, moving, smooth):
            strict = _strict(formula, x)  # so that it holds on both sides of the point
            yield Condition(put(strict, {x: ends[0]}), technical or strict != formula)
            # A strict condition holds near the point too, unless it has a range that is infinite or moves.
            reaches = [end for part in subterms(formula, (Every, *RANGES)) for end in part.ends]
            if x in free(formula) and any(is_infinite(end) or x in free(end) for end in reaches):
                yield Condition(Around.of(formula, x, ends[0]), technical)
    elif isinstance(term, Primitive):
        yield from (c for c in conditions(body) if x not in free(c.formula))
    else:
        yield from _range(term, x, *ends, moving=moving, smooth=smooth)


def _may_step(body: Basic, x: Variable) -> bool:
    """A jump counts even if it cancels, or shows only in where the body makes sense."""
    return jumps(All(body, evaluated(body), sense(body)), {x})


def _is_endless(condition: Formula) -> bool:
    """It stands for infinitely many conditions. Each may hold near a point, and yet not all at once."""
    return any(is_infinite(law.ends[1]) for law in subterms(condition, Every))


def _strict(condition: Basic, x: Variable) -> Basic:
    if isinstance(condition, AtLeast) and condition.args[1] == 0 and x in free(condition):
        return Greater(*condition.args)
    return (
        rebuilt(condition, lambda part: _strict(part, x), x)
        if isinstance(condition, All | Some | Given | Every)
        else condition
    )


def _slope(body: Expr, x: Variable, point: Expr, moving: Variables, smooth: Variables) -> Iterator[Condition]:
    found, function = conditions(body, moving, smooth | {x}), evaluated(body)
    again = smooth | {x} if smooth & free(point) else smooth
    beyond = conditions(derivative(function, x), moving | {x}, again)
    # Breaks can cancel in a formula, but a function by itself has no derivative at one.
    bare = (
        isinstance(function, Applied)
        and may_break(function)
        and not mentions(body, (Abs, Branch, Floor, *RANGES))
    )
    own = differentiable(function) if bare and is_linear(function.args[0], x) else None
    for formula, technical in (*found, *(Condition(formula, technical=True) for formula, _ in beyond)):
        yield Condition(put(formula, {x: point}), technical and formula != own)


def surviving(body: Expr, result: Expr) -> list[Condition]:
    """The conditions of a limit's body after a change, as far as they vouch for the same ones before it.

    A limit that is given need not meet a technical condition in the test of a Branch, or under an integral.
    """
    while (again := _tidied(result)) != result:  # sympy may cancel more each time that it rebuilds a term
        result = again
    return [c for c in conditions(result) if not (c.technical and mentions(body, (Branch, Area)))]


def _tidied(term: Basic) -> Basic:
    return rebuilt(term, _tidied)


def _cancelled(body: Expr, x: Variable, point: Expr, side: Expr) -> Iterator[Condition]:
    """The limit rules see a body after sympy has cancelled in it, so ask for what that loses."""
    kept = surviving(body, evaluated(body))

    def lost(formula: Formula, technical: bool) -> bool:
        if isinstance(formula, Unequal) and isinstance(formula.gap, Mul):
            return any(lost(Unequal(f), technical) for f in formula.gap.args)
        return {(formula, False), (formula, technical)}.isdisjoint(kept) and not obvious(formula)

    yield from (c for c in conditions(body) if x not in free(c.formula))
    if any(x in free(formula) and lost(formula, technical) for formula, technical in conditions(body)):
        away = Greater(side * (x - point)) if side else Unequal(x, point)
        plain = (f for f, technical in kept if not technical and not mentions(f, (Binder, Branch, Given)))
        near = (Greater(x),) if point == S.Infinity else (away, Greater(x, point - 1), Greater(point + 1, x))
        guard = All(*near, *plain)
        yield Condition(Every.of(Given(guard, sense(body)), x, -S.Infinity, S.Infinity), technical=True)


def _range(
    term: Binder, x: Variable, lower: Expr, upper: Expr, *, moving: Variables, smooth: Variables
) -> Iterator[Condition]:
    body, integral = term.opened(x), isinstance(term, Area)
    if not integral and not isinstance(term, Every) and upper != S.Infinity:
        yield Condition(AtLeast(_require_whole(upper), lower - 1))
    if not integral and not isinstance(term, Every):
        _require_whole(lower)
    # Leibniz's rule holds across a kink that moves, but not across a jump.
    steps = any(_may_step(body, variable) for variable in smooth)
    for formula, technical in conditions(body, moving | {x} if integral else moving, smooth):
        if integral and not steps and fails_only_at_breaks(formula, x):
            continue
        technical = technical or (integral and any(map(graded, subterms(formula, Applied))))
        if (integral or upper == S.Infinity) and x not in free(formula):
            yield Condition(formula, technical)
            continue
        either_way = integral and upper != S.Infinity and not signs(upper - lower) <= {0, 1}
        for ends in ((lower, upper), (upper, lower))[: 1 + either_way]:
            throughout = Every.of(formula, x, *ends)
            yield Condition(throughout, technical)
            if _is_endless(throughout) and (varying := sorted(smooth & free(throughout), key=str)):
                yield Condition(reduce(lambda f, v: Around.of(f, v, v), varying, throughout), technical=True)
    powers = (shape(part)[1] for part in subterms(body, (Pow, Written)) if shape(part)[0] is Pow)
    bases = (evaluated(base) for base, power in powers if not is_whole(evaluated(power)))
    roots = any(x in free(base) or (signs(base) != {1} and not is_closed(base)) for base in bases)
    if integral and (roots or mentions(body, Branch) or _may_step(body, x)):
        for end in (end for end in (lower, upper) if smooth & free(end)):
            at_end = conditions(body, moving, smooth | {x})
            yield from (Condition(put(formula, {x: end}), technical=True) for formula, _ in at_end)
    if upper == S.Infinity and not isinstance(term, Every):
        if steps:
            raise Rejected("what jumps inside an infinite range cannot be differentiated")
        plain = Convergent(evaluated(term))
        yield Condition(plain)
        if varying := sorted(moving & free(body), key=str):
            yield Condition(reduce(lambda f, v: Near.of(f, v, v), varying, plain), technical=True)


def _steady(term: Expr, moving: Variables) -> Expr:
    """A quantity that jumps can come as near to 0 as it likes without being 0."""
    if jumps(term, moving) and not is_stepwise(term, moving):
        raise Rejected("what jumps inside a denominator, a logarithm or the end of a range is not supported")
    return term


def _require_whole(*terms: Expr) -> Expr:
    for term in map(evaluated, terms):
        if not is_whole(term):
            raise Rejected(f"{term} must be a whole number here: declare its symbols with integer=True")
    return terms[0]


def obvious(formula: Formula) -> bool:
    """True by the declared signs alone."""
    if isinstance(formula, Relation):
        return signs(formula.gap) <= formula.signs
    if isinstance(formula, All | Some):
        return (all if isinstance(formula, All) else any)(map(obvious, formula.args))
    return isinstance(formula, Every | Given) and obvious(formula.args[isinstance(formula, Given)])
