"""Proving a sign: offer z3 lemmas about integrals, sums and monotone functions, and keep those that it needs."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import combinations, permutations, takewhile

from sympy import Add, Basic, Expr, Mul, S, Symbol
from sympy.core.function import AppliedUndef

from symbolic_pensions.kernel.analysis import Fundamental, Termwise
from symbolic_pensions.kernel.calculus import derivative
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.rules import Arithmetic, Goal, Have
from symbolic_pensions.kernel.terms import (
    RANGES,
    Area,
    AtLeast,
    Binder,
    Equal,
    Every,
    Greater,
    Prod,
    Rejected,
    Relation,
    Total,
    Unequal,
    between,
    covered,
    free,
    mentions,
    put,
    subterms,
)
from symbolic_pensions.kernel.theorem import Proof
from symbolic_pensions.prover.equations import closed_form, may_close, prove_equation
from symbolic_pensions.prover.guesses import lowered
from symbolic_pensions.prover.shapes import equations, functions_in, laws, pieces, tidy, unit_slope
from symbolic_pensions.prover.tactics import Prover, Script, Search, attempt, by_arithmetic, closed, first


@dataclass(frozen=True)
class Comparison:
    """high - low is the integral, sum or product `whole`, whose sign may be plain from its body."""

    high: Expr
    low: Expr
    whole: Binder
    antiderivative: Binder | None = None

    @property
    def reversed(self) -> "Comparison":
        x = Context().fresh(self.whole.slot, self.whole)
        return Comparison(
            self.low,
            self.high,
            self.whole.of(-self.whole.opened(x), x, *self.whole.ends),
            self.antiderivative,
        )


Lemma = tuple[Relation, Prover]
Source = Callable[[Goal, Search], Iterator[Comparison]]


def prove_sign(goal: Goal, search: Search, thorough: bool = True) -> Proof | None:
    """Shallow lemmas first, as most goals need no others and deep ones are dear."""
    sources = (_own_signs, _monotone, _gaps, _rivals) if thorough else (_own_signs, _gaps)
    plain = [found for source in sources for found in _safely(source(goal, search))]
    for depth in range(search.depth):
        inner = replace(search, depth=depth)
        lemmas = _lemmas(plain, goal.context, inner, search)
        if proof := _conclude(goal, lemmas, search) or (
            None if depth else _with_closed_forms(goal, lemmas, search)
        ):
            return proof
        for source in (_merged, _bounded, _convex, _by_slope) if thorough else ():
            for comparison in _safely(source(goal, search)):
                for side in (comparison, comparison.reversed):
                    if proof := _decisive(side, goal, lemmas, inner, search):
                        return proof
    if not thorough:
        return None
    several = [found for source in (_merged, _bounded, _convex) for found in _safely(source(goal, search))]
    return _conclude(goal, _lemmas(plain + several, goal.context, replace(search, depth=0), search), search)


def by_own_signs(goal: Goal, search: Search) -> Proof | None:
    """The commonest side condition: a product of integrals of positive bodies is positive, or is not 0."""
    formula = goal.formula
    if not isinstance(formula, Relation) or formula.args[1] != 0:
        return None
    wholes = [factor for factor in Mul.make_args(formula.gap) if isinstance(factor, RANGES)]
    script, plain = Script(goal), replace(search, depth=0)
    kind = AtLeast if isinstance(formula, AtLeast) else Greater
    if wholes and all(
        script.add(Have(kind(w)), plain, lambda g: attempt(Termwise(), g, plain)) for w in wholes
    ):
        return script.finish(lambda last: by_arithmetic(last, 0))
    return None


def _decisive(
    side: Comparison, goal: Goal, lemmas: list[Lemma], inner: Search, search: Search
) -> Proof | None:
    """Look for a proof of the comparison only if it would settle the goal."""
    if not inner.depth and not _termwise(Goal(goal.context, AtLeast(side.whole)), inner):
        return None
    known = goal.given(*(relation for relation, _ in lemmas)).context
    if not known.assume(Greater(side.high, side.low)).entails(goal.formula, 1):
        return None
    weak = known.assume(AtLeast(side.high, side.low)).entails(goal.formula, 1)
    relation = AtLeast if weak else Greater
    if not _termwise(Goal(goal.context, relation(side.whole)), inner):
        return None
    return _conclude(goal, [*lemmas, (relation(side.high, side.low), _via(side, inner, search))], search)


def _safely(comparisons: Iterator[Comparison]) -> Iterator[Comparison]:
    with suppress(Rejected):
        yield from comparisons


def _conclude(goal: Goal, lemmas: list[Lemma], search: Search, most: int = 1) -> Proof | None:
    def suffice(chosen: list[Lemma], effort: int) -> bool:
        return goal.given(*(relation for relation, _ in chosen)).context.entails(goal.formula, effort)

    effort = next((effort for effort in range(most + 1) if suffice(lemmas, effort)), None)
    if effort is None:
        return None
    for lemma in list(lemmas):
        if suffice(fewer := [other for other in lemmas if other is not lemma], effort):
            lemmas = fewer
    script = Script(goal)
    if all(script.add(Have(relation), search, prover) for relation, prover in lemmas):
        return script.finish(lambda last: by_arithmetic(last, 2))
    return None


def _lemmas(comparisons: list[Comparison], context: Context, inner: Search, search: Search) -> list[Lemma]:
    """For each comparison, the strongest order that follows from the sign of its body."""
    found: dict[Relation, Prover] = {}
    for comparison in comparisons:
        product = isinstance(comparison.whole, Prod)
        for side in (comparison,) if product else (comparison, comparison.reversed):
            kinds = (AtLeast, Greater)
            held = list(
                takewhile(lambda kind, whole=side.whole: _termwise(Goal(context, kind(whole)), inner), kinds)
            )  # type: ignore[misc]
            if product and Greater not in held and _termwise(Goal(context, Unequal(side.whole)), inner):
                held.append(Unequal)
            if held:
                found.setdefault(held[-1](side.high, side.low), _via(side, inner, search))
                break
    return [(relation, prover) for relation, prover in found.items() if relation not in context.facts]


def _termwise(goal: Goal, search: Search) -> Proof | None:
    context, formula = goal
    whole, choices = formula.args[0], list[tuple[Expr, ...]]([()])
    if isinstance(formula, Greater) and not isinstance(whole, Prod):
        ends = tuple(end for end in whole.ends if end != S.Infinity)
        strict = (fact for fact in context.facts if isinstance(fact, Greater | Unequal))
        named = dict.fromkeys(applied.args[0] for fact in strict for applied in closed(fact, AppliedUndef))
        choices += [
            ends,
            *((point,) for point in list(named)[:4] if context.evident(between(point, *whole.ends))),
        ]
    proof: Proof | None = first(attempt(Termwise(points), goal, search) for points in choices)
    return proof


def _via(comparison: Comparison, inner: Search, search: Search) -> Prover:
    whole = comparison.whole

    def by_sign(goal: Goal) -> Proof | None:
        return _termwise(goal, inner)

    def prover(goal: Goal) -> Proof | None:
        sign, script = goal.formula.func(whole), Script(goal)
        if goal.formula == sign:
            return by_sign(goal)
        if not script.add(Have(sign), search, by_sign):
            return None
        if comparison.antiderivative is not None:
            script.add(Fundamental(comparison.antiderivative), search)
        script.add(Have(Equal(goal.formula.gap, whole)), search, lambda g: prove_equation(g, search))
        return script.finish(lambda last: attempt(Arithmetic(1), last))

    return prover


def _with_closed_forms(goal: Goal, lemmas: list[Lemma], search: Search) -> Proof | None:
    elementary = (whole for whole in closed(goal.formula, (Area, Total)) if may_close(whole, goal.context))
    found = ((whole, closed_form(whole, goal.context, search)) for whole in elementary)
    forms = [
        (Equal(whole, value), lambda g: prove_equation(g, search))
        for whole, value in found
        if value is not None
    ]
    return _conclude(goal, [*lemmas, *forms], search, most=2)


def _wholes(goal: Goal) -> list[Binder]:
    """The integrals, sums and products of the goal, and of the facts about its functions or symbols."""
    facts = [fact for fact in goal.context.facts if isinstance(fact, Relation) and mentions(fact, RANGES)]
    if mentions(goal.formula, RANGES):
        own = functions_in(goal.formula)
        facts = [fact for fact in facts if not own or own & functions_in(fact)]
    elif own := _unknowns(goal.formula):
        facts = [fact for fact in facts if own & _unknowns(fact)]
    return list(dict.fromkeys(whole for f in (goal.formula, *facts) for whole in closed(f, RANGES)))[:10]


def _unknowns(term: Basic) -> set[Basic]:
    """The symbols and function values that stand outside every integral, sum and function."""
    if isinstance(term, Symbol | AppliedUndef):
        return {term}
    return set() if isinstance(term, Binder) else set().union(*map(_unknowns, term.args))


def _own_signs(goal: Goal, search: Search) -> Iterator[Comparison]:
    for whole in _wholes(goal):
        lower, upper = whole.ends
        if (
            isinstance(whole, Area)
            and upper != S.Infinity
            and not goal.context.evident(AtLeast(upper, lower))
        ):
            search.wishes.append(AtLeast(upper, lower))
            yield Comparison(S.Zero, whole, Area(whole.body, whole.slot, upper, lower))
        else:
            yield Comparison(whole, S.Zero, whole)


def _gaps(goal: Goal, search: Search) -> Iterator[Comparison]:
    """The same body over the stretch by which two ranges differ."""
    context = goal.context

    def kinds(whole: Binder) -> set[object]:
        return {atom.kind for atom in context.normal(whole).atoms if isinstance(atom.term, Binder)}

    wholes = [whole for whole in _wholes(goal) if not isinstance(whole, Prod)]
    for a, b in combinations(wholes, 2):
        if a.func == b.func and (a.body == b.body or kinds(a) & kinds(b)):
            past = int(isinstance(a, Total))
            for start, stop in (
                pair for n in (0, 1) for pair in permutations((a.ends[n] + n * past, b.ends[n] + n * past))
            ):
                if (
                    start != stop
                    and start != S.Infinity
                    and (stop == S.Infinity or context.evident(AtLeast(stop, start)))
                ):
                    stretch = a.func(a.body, a.slot, start, stop - past)
                    yield Comparison(stretch, S.Zero, stretch)


def _rivals(goal: Goal, search: Search) -> Iterator[Comparison]:
    """Two integrals or sums over one range, which the goal does not simply add or subtract."""
    added = {whole for _, whole in _linear(goal.formula.gap)} if isinstance(goal.formula, Relation) else set()
    for a, b in combinations(list(closed(goal.formula, (Area, Total)))[:4], 2):
        if a.func == b.func and a.ends == b.ends and not {a, b} <= added:
            x = goal.context.fresh(a.slot, a, b)
            yield Comparison(a, b, a.of(a.opened(x) - b.opened(x), x, *a.ends))


def _linear(term: Expr) -> Iterator[tuple[Expr, Binder | None]]:
    """The term as a sum of multiples of integrals and sums, and of multiples of 1."""
    if isinstance(term, Area | Total):
        yield S.One, term
    elif isinstance(term, Add):
        yield from (pair for part in term.args for pair in _linear(part))
    elif (
        isinstance(term, Mul)
        and (factor := next((f for f in term.args if any(w for _, w in _linear(f) if w is not None)), None))
        is not None
    ):
        yield from ((term / factor * constant, whole) for constant, whole in _linear(factor))
    else:
        yield term, None


def _weights(whole: Binder, x: Symbol, goal: Goal) -> Iterator[tuple[Expr, Expr]]:
    """Bodies over the same range, each with its total: those that a fact gives, those of the goal, and 1."""
    for fact in equations(goal.context):
        for other, value in (fact.args, fact.args[::-1]):
            if other.func == whole.func and other.ends == whole.ends:
                yield other.opened(x), value
    for other in closed(goal.formula, whole.func):
        if other.ends == whole.ends and other != whole:
            yield other.opened(x), other
    if whole.ends[1] != S.Infinity:
        yield S.One, whole.ends[1] - whole.ends[0] + int(isinstance(whole, Total))


def _merged(goal: Goal, search: Search | None) -> Iterator[Comparison]:
    """All that is over one range as one integral or sum, perhaps with the other terms spread over that range."""
    if not isinstance(goal.formula, Relation):
        return
    for gap in dict.fromkeys((goal.formula.gap, goal.formula.gap.as_numer_denom()[0])):
        terms = list(_linear(gap))
        x_of = {
            whole: goal.context.fresh(whole.slot, goal.formula) for _, whole in terms if whole is not None
        }
        for whole in {(w.func, w.ends): w for w in x_of}.values():
            x = x_of[whole]
            aligned = [(c, w, _aligned(w, whole, x, goal.context)) for c, w in terms if w is not None]
            body = Add(*(c * moved for c, _, moved in aligned if moved is not None))
            part = Add(*(c * w for c, w, moved in aligned if moved is not None))
            yield Comparison(part, S.Zero, whole.of(body, x, *whole.ends))
            if (rest := Add(*(c for c, w in terms if w is None))) != 0:
                for weight, total in _weights(whole, x, goal):
                    if goal.context.evident(Unequal(total)):
                        yield Comparison(part, -rest, whole.of(body + rest * weight / total, x, *whole.ends))


def merged_integrand(goal: Goal) -> Iterator[Binder]:
    """The goal's whole gap as one integral or sum, where it can be written so."""
    for comparison in _safely(_merged(goal, None)):
        if goal.context.normal(comparison.high - comparison.low - goal.formula.gap).is_zero:
            yield comparison.whole


def _aligned(other: Binder, whole: Binder, x: Symbol, context: Context) -> Expr | None:
    """The body of `other` moved onto the range of `whole`, if the two are equally long."""
    shift = other.ends[0] - whole.ends[0]
    if other.func != whole.func or S.Infinity in (other.ends[1], whole.ends[1]):
        return other.at(x + shift) if other.func == whole.func and other.ends[1] == whole.ends[1] else None
    return other.at(x + shift) if context.normal(other.ends[1] - whole.ends[1] - shift).is_zero else None


def _averages(goal: Goal) -> Iterator[tuple[Binder, Symbol, Expr, Expr, Expr]]:
    """Each integral or sum of the goal as (itself, variable, weight, total weight, what is averaged)."""
    for whole in closed(goal.formula, (Area, Total)):
        x = goal.context.fresh(whole.slot, goal.formula)
        body = whole.opened(x)
        for weight, total in _weights(whole, x, goal):
            ratio = goal.context.assume(covered(whole, x)).normal(body / weight)
            value = body / weight if mentions(body / weight, RANGES) else tidy(ratio)
            if x in free(value) and not functions_in(value) & functions_in(weight):
                yield whole, x, weight, total, value


def _bounded(goal: Goal, search: Search) -> Iterator[Comparison]:
    """An average lies between the values at the ends of its range, and within the bounds that facts give."""
    for whole, x, weight, total, value in _averages(goal):
        bounds = [
            side for fact in laws(goal.context) for side in fact.body.args if fact.slot not in free(side)
        ]
        bounds = [put(value, {x: end}) for end in whole.ends if end != S.Infinity] + bounds * bool(
            functions_in(value)
        )
        for bound in dict.fromkeys(bounds):
            yield Comparison(whole, bound * total, whole.of(weight * (value - bound), x, *whole.ends))


def _convex(goal: Goal, search: Search) -> Iterator[Comparison]:
    """Jensen's inequality: a convex function lies above its tangent at the mean."""
    for whole, x, weight, total, value in _averages(goal):
        u = goal.context.fresh(Symbol("x"), goal.formula, x)
        inner = (
            [x]
            if not functions_in(value)
            else [p for p in subterms(value, (AppliedUndef, *RANGES)) if x in free(p)][-1:]
        )
        for argument in inner:
            curve = put(value, {argument: u})
            if x in free(curve) or u not in free(derivative(curve, u)):
                continue
            moment = whole.of(weight * argument, x, *whole.ends)
            known = closed_form(moment, goal.context, search)
            mean = (moment if known is None else known) / total
            tangent = put(curve, {u: mean}) + put(derivative(curve, u), {u: mean}) * (argument - mean)
            yield Comparison(
                whole, put(curve, {u: mean}) * total, whole.of(weight * (value - tangent), x, *whole.ends)
            )


def _monotone(goal: Goal, search: Search) -> Iterator[Comparison]:
    """A function whose derivative or difference a fact speaks of, compared at the points that the goal names."""
    context = goal.context
    for fact in (
        fact for fact in laws(context) if not (fact.slot.is_integer and isinstance(fact.body, Equal))
    ):
        x = context.fresh(fact.slot, fact, goal.formula)
        for function in _rising_or_falling(fact, x):
            points = list(_arguments(function, x, goal))
            if len(points) == 1:
                points += [end for end in fact.ends if end.is_finite and end not in points]
            for u, v in combinations(points[:5], 2):
                u, v = (v, u) if context.evident(AtLeast(u, v)) else (u, v)
                if x.is_integer and v - u == 1:
                    continue
                spoken = (
                    between(u, fact.ends[0], S.Infinity),
                    between(v - int(bool(x.is_integer)), -S.Infinity, fact.ends[1]),
                )
                if unknown := [
                    t for t in (AtLeast(v, u), *spoken[0].args, *spoken[1].args) if not context.evident(t)
                ]:
                    search.wishes.extend(unknown)
                    continue
                if not context.evident(Greater(v, u)):
                    search.wishes.append(Greater(v, u))
                steps = (
                    Total.of(put(function, {x: x + 1}) - function, x, u, v - 1)
                    if x.is_integer
                    else Area.of(derivative(function, x), x, u, v)
                )
                yield Comparison(
                    put(function, {x: v}), put(function, {x: u}), steps, steps.of(function, x, *steps.ends)
                )


def _rising_or_falling(fact: Every, x: Symbol) -> list[Expr]:
    relation = fact.opened(x)
    applied = [a for a in subterms(relation, AppliedUndef) if x in free(a)]
    if x.is_integer:
        terms = [*relation.args, *pieces(relation.gap, x)]
        found = [term for term in terms if functions_in(term) and put(term, {x: x + 1}) in terms]
        found += [
            a for a in applied if put(a, {x: x + 1}) in applied and not found and len(functions_in(fact)) == 1
        ]
    else:
        found = [
            guess for piece in pieces(relation.gap, x) for guess in lowered(piece, x) if functions_in(guess)
        ]
        found += [guess for a in applied for guess in lowered(a, x)]
    return list(dict.fromkeys(found))[:4]


def _arguments(function: Expr, x: Symbol, goal: Goal) -> Iterator[Expr]:
    """The values of x at which the goal, or a fact, holds the first arbitrary function of `function`."""
    for own in [a for a in subterms(function, AppliedUndef) if unit_slope(a.args[0], x) == 1][:1]:
        seen = [a for a in closed(goal.formula, AppliedUndef) if a.func == own.func]
        facts = (
            f
            for f in goal.context.facts
            if isinstance(f, Relation) and (seen or not functions_in(goal.formula))
        )
        seen += [a for fact in facts for a in closed(fact, AppliedUndef) if a.func == own.func]
        points = dict.fromkeys(a.args[0] - (own.args[0] - x) for a in seen)
        yield from (point for point in points if point.is_integer or not x.is_integer)


def _by_slope(goal: Goal, search: Search) -> Iterator[Comparison]:
    """The two sides meet where a symbol is at its bound, and then part by the sign of a derivative."""
    context, formula = goal
    if search.depth < 2 or not isinstance(formula, Relation):
        return
    orders = [fact.args for fact in context.facts if isinstance(fact, Greater | AtLeast)]
    for gap in dict.fromkeys((formula.gap, formula.gap.as_numer_denom()[0])):
        for symbol in sorted((s for s in free(gap) if not s.is_integer), key=str):
            spans = [(low, high) for high, low in (*orders, (symbol, S.Zero)) if symbol in (low, high)]
            for low, high in dict.fromkeys(spans):
                bound = low if high == symbol else high
                with suppress(Rejected):
                    if (
                        symbol not in free(bound)
                        and context.evident(AtLeast(high, low))
                        and context.normal(put(gap, {symbol: bound})).is_zero
                    ):
                        x = context.fresh(symbol, formula)
                        slope = derivative(put(gap, {symbol: x}), x)
                        yield Comparison(
                            gap,
                            S.Zero,
                            Area.of(slope if high == symbol else -slope, x, low, high),
                            Area.of(put(gap, {symbol: x}), x, low, high),
                        )
