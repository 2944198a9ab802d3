"""Theorems, and the one function that makes them: `certify` checks a proof of a problem, rule by rule."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import InitVar, dataclass
from functools import cached_property, lru_cache
from types import MappingProxyType
from typing import Any, NamedTuple

from sympy import Add, Basic, Expr, Mul, Pow, Rational, S, exp, log

from symbolic_pensions.kernel import analysis, convergence, limits, rules, tails
from symbolic_pensions.kernel.breaks import graded, is_genuine, may_break
from symbolic_pensions.kernel.calculus import Slope, evaluated, slope
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.domain import conditions, sense
from symbolic_pensions.kernel.integration import OMEGA
from symbolic_pensions.kernel.reading import read
from symbolic_pensions.kernel.replacement import Define, admissible, signed, specialised
from symbolic_pensions.kernel.rules import Collect, Goal, Rule, changed_goal, terms_of
from symbolic_pensions.kernel.syntax import Kind
from symbolic_pensions.kernel.terms import (
    All,
    Area,
    AtLeast,
    Binder,
    Branch,
    Convergent,
    Curve,
    Equal,
    Every,
    Formula,
    Given,
    Greater,
    HasLimit,
    Lim,
    Near,
    Primitive,
    Prod,
    Some,
    Tends,
    Total,
    Unequal,
    free,
    is_closed,
    slot_for,
    subterms,
)
from symbolic_pensions.kernel.values import (
    CACHE,
    Abs,
    Applied,
    Floor,
    Rejected,
    Slot,
    Variable,
    is_whole,
    lineage,
    require,
)

_SEAL = object()
# The language of a certificate: a pattern for the arguments of each form, with t a term and f a formula.
SHAPES = {
    **dict.fromkeys((exp, log, Abs, Floor, Convergent, HasLimit), "t"),
    **dict.fromkeys((Pow, Equal, Unequal, Greater, AtLeast, Tends), "tt"),
    **dict.fromkeys((Add, Mul), "tt+"),
    **dict.fromkeys((Area, Total, Prod, Lim), "tttt"),
    **dict.fromkeys((All, Some), "f*"),
    **{Curve: "tt", Primitive: "ttt", Branch: "ftt", Given: "ff", Every: "fttt", Near: "ftt"},
}
INFINITE_ARGS = {
    Area: {(3, S.Infinity)},
    Total: {(3, S.Infinity)},
    Every: {(2, -S.Infinity), (3, S.Infinity)},
    Lim: {(2, S.Infinity)},
    Tends: {(1, S.Infinity)},
}


class Proof(NamedTuple):
    """A certificate: a rule, and a proof of each goal that the rule leaves."""

    rule: Rule
    premises: tuple["Proof", ...] = ()


@dataclass(frozen=True)
class Problem:
    """A claim and its hypotheses. `conditions` are further hypotheses, that make a theorem conditional.

    `widened` pairs smooth functions with the wider kinds that they are to be read as.
    """

    claim: Basic
    given: tuple[Basic, ...] = ()
    conditions: tuple[Basic, ...] = ()
    widened: tuple[tuple[Any, Kind], ...] = ()

    @cached_property
    def written(self) -> tuple[Formula, ...]:
        """The hypotheses and then the claim, before anything is worked out."""
        return tuple(read((*self.given, *self.conditions, self.claim), self.widened))

    @cached_property
    def parts(self) -> tuple[tuple[Formula, bool], ...]:
        """Formulas in an order in which each makes sense, and whether each is assumed. The last is the claim.

        A hypothesis that holds makes sense, so its conditions are assumed too, but for the technical ones.
        """
        *hypotheses, claim = self.written
        parts = []
        for hypothesis in sorted(hypotheses, key=lambda h: any(c.technical for c in conditions(h))):
            own = (c for c in conditions(hypothesis) if c.technical or not _bars_every_break(c.formula))
            parts += [(formula, not technical) for formula, technical in own]
            parts.append((evaluated(hypothesis), True))
        return (*parts, (sense(claim), False), (evaluated(claim), False))

    @property
    def hypotheses(self) -> tuple[Formula, ...]:
        return tuple(part for part, assumed in self.parts if assumed)

    def goal(self, context: Context) -> Goal:
        formula = self.parts[-1][0]
        for part, assumed in reversed(self.parts[:-1]):
            formula = Given(part, formula) if assumed else All(part, formula)
        return Goal(context, formula)


def _bars_every_break(condition: Formula) -> bool:
    """A hypothesis about a derivative throughout a range is not taken to say that the range has no break."""
    ranges = (law for law in subterms(condition, Every) if not law.slot.whole)
    return any(
        graded(part) and law.slot in free(part) for law in ranges for part in subterms(law.body, Applied)
    )


@dataclass(frozen=True, eq=False)
class Theorem:
    """The claim makes sense and holds, for all values and functions of their kinds that meet the hypotheses.

    `smoothness` has, by function name, the highest derivative that the statement or its proof took.
    """

    problem: Problem
    smoothness: Mapping[str, int]
    seal: InitVar[object]

    def __post_init__(self, seal: object) -> None:
        if seal is not _SEAL:
            raise TypeError("only the kernel makes theorems: use prove()")

    @property
    def conditions(self) -> tuple[Basic, ...]:
        return self.problem.conditions

    @property
    def kinds(self) -> Mapping[str, Kind]:
        values = (value for formula in self.problem.written for value in subterms(formula, Applied))
        functions = sorted({graded(value) or lineage(value)[0] for value in values}, key=str)
        return {function.__name__: function.regularity for function in functions}


@dataclass(frozen=True)
class Cite(Rule):
    """Use a theorem, with values for some of its symbols and functions, once its hypotheses are shown."""

    theorem: Theorem
    symbols: tuple[tuple[Variable, Expr], ...] = ()
    functions: tuple[tuple[Applied, Curve], ...] = ()

    def belongings(self) -> tuple[object, ...]:
        return self.symbols, self.functions

    def instance(self, formula: Basic) -> Any:
        if not self.symbols and not self.functions:
            return formula
        return specialised(
            formula, dict(self.symbols), {applied.func: value for applied, value in self.functions}
        )

    def apply(self, goal: Goal) -> list[Goal]:
        require(type(self.theorem) is Theorem, "not a theorem")
        needed: list[Formula] = []
        for old, new in self.symbols:
            require(type(old) is Variable, f"{old} cannot be replaced")
            require(is_whole(new) or not is_whole(old), f"{old} needs a whole number")
            needed += [sense(new), signed(new, old)]
        for applied, value in self.functions:
            plain = isinstance(applied, Applied) and not any(lineage(applied)[1]) and not graded(applied)
            require(plain and isinstance(value, Curve), f"{applied.func} cannot be replaced")
            needed.append(admissible(applied, value, applied.regularity))
        goals, context = list(goal.needs(*needed)), goal.context.assume(*needed)
        for part, assumed in self.theorem.problem.parts:
            instance = (
                changed_goal(part, self.instance, context, *terms_of(self))
                if assumed
                else self.instance(part)
            )
            goals += [Goal(context, instance)] * assumed
            context = context.assume(instance)
        return [*goals, Goal(context, goal.formula)]


RULES = frozenset(
    {
        *(rules.Arithmetic, rules.Collect, rules.Have, rules.Cases, rules.Introduce, rules.Instance),
        *(rules.Replace, rules.Generalise, rules.Induction, Cite),
        *(analysis.Fundamental, analysis.Split, analysis.Congruent, analysis.Termwise),
        *(analysis.Regroup, analysis.Differentiate, analysis.Unbroken, Define),
        *(convergence.Converge, convergence.Dominate, convergence.Exhaust, convergence.Nearby),
        *(limits.Evaluate, limits.Known, limits.Continuous, limits.Hopital, limits.Eventually),
        *(limits.Move, limits.Decay, limits.Improper, limits.Unbounded),
        *(limits.Riemann, limits.Ordered, tails.Vanish, tails.Parts),
    }
)


def certify(problem: Problem, proof: Proof, root: Context | None = None) -> Theorem:
    """Raises Rejected unless the proof is right. An empty `root` that the search has used saves time."""
    root = root or Context()
    require(type(problem) is Problem and type(root) is Context and not root.facts, "not a fresh problem")
    lists = problem.given, problem.conditions, problem.widened
    require(all(type(each) is tuple for each in lists), "the hypotheses could be changed")
    written = (part for formula in problem.written for part in subterms(formula, Slope))
    orders = set(
        _orders(*problem.written, *map(evaluated, written))
    )  # a derivative counts even if it cancels
    pending = [(problem.goal(root), proof)]
    while pending:
        goal, (rule, premises) = pending.pop()
        require(type(rule) in RULES, "not a rule of the kernel")
        for term in terms_of(rule):
            _check_form(term, normal_forms=type(rule) is Collect)
        goals = rule.apply(goal)
        require(len(goals) == len(premises), "a goal is left without a proof")
        pending += zip(goals, premises, strict=True)
        facts = (fact for own, _ in goals for fact in own.facts if fact not in goal.context.facts)
        orders.update(_orders(goal.formula, *terms_of(rule), *facts), _hidden_orders(rule, goal))
    return Theorem(problem, MappingProxyType(dict(sorted(orders))), _SEAL)


def _orders(*terms: Basic) -> Iterator[tuple[str, int]]:
    """Each function's name, with the order of a derivative of it in the terms."""
    for function, orders in (lineage(a) for term in terms for a in subterms(term, Applied) if not graded(a)):
        yield function.__name__, sum(orders)


def _hidden_orders(rule: Rule, goal: Goal) -> Iterator[tuple[str, int]]:
    """The derivatives that a rule takes, and that its goals need not show."""
    if isinstance(rule, limits.Hopital):
        for limit in (goal.formula.args[0], rule.denominator):
            yield from _orders(_differentiated(limit, rule.order))
    elif isinstance(rule, Cite):
        values = {applied.func.__name__: value for applied, value in rule.functions}
        for name, order in rule.theorem.smoothness.items():
            yield from _orders(_differentiated(values[name], order)) if name in values else [(name, order)]


def _differentiated(function: Binder, order: int) -> Binder:
    return _differentiated(slope(function), order - 1) if order else function


def _check_form(term: Basic, normal_forms: bool) -> None:
    """A rule may bring along only closed terms of the kernel's language."""
    require(is_closed(term), "a bound variable has escaped")
    require(term not in (S.Infinity, -S.Infinity) and not _stray_omega(term), "infinity is not a number")
    for part in subterms(term, Basic):
        _check_part(part, normal_forms)


def _stray_omega(term: Basic) -> bool:
    """OMEGA means something only in F(OMEGA + c) and F(c - OMEGA)."""
    if isinstance(term, Primitive):
        point = term.ends[0]
        bound = OMEGA in free(point) and not is_closed(term)
        return bound or OMEGA in free(term.body) or all(OMEGA in free(point + n * OMEGA) for n in (-1, 0, 1))
    return OMEGA in free(term) and (term == OMEGA or any(map(_stray_omega, term.args)))


@lru_cache(CACHE)
def _check_part(part: Basic, normal_forms: bool) -> None:
    known = isinstance(part, Rational | Variable | Applied) or part in (S.Exp1, S.Infinity, -S.Infinity)
    if not known:
        shape = SHAPES.get(type(part), "")
        sorts = "".join(
            "f" if isinstance(arg, Formula) else "t" if isinstance(arg, Expr) else "?" for arg in part.args
        )
        if not shape or not re.fullmatch(shape, sorts):
            raise Rejected(f"the prover does not support {part}")
    if isinstance(part, Applied):
        one = len(part.args) == 1 or (part.args and not may_break(part))
        orders = lineage(part)[1]
        require(is_genuine(part.func) and len(orders) == len(part.args), "a function is malformed")
        require(all(type(order) is int and order >= 0 for order in orders), "a function is malformed")
        require(one and all(isinstance(arg, Expr) for arg in part.args), "a function is misapplied")
    if isinstance(part, Convergent | HasLimit | Tends):
        about = part.args[0]
        endless = isinstance(about, Area | Total) and about.ends[1] == S.Infinity
        require(endless if isinstance(part, Convergent) else isinstance(about, Lim), "a fact is malformed")
    require(normal_forms or not isinstance(part, Primitive), "a normal form has escaped")
    infinite = {(n, arg) for n, arg in enumerate(part.args) if arg in (S.Infinity, -S.Infinity)}
    require(infinite <= INFINITE_ARGS.get(type(part), set()), "infinity is not a number")
    if isinstance(part, Primitive):
        require(is_whole(part.ends[0]) or not is_whole(part.slot), "a sum cannot end at a fraction")
    if isinstance(part, Lim):
        require(part.ends[1] in (-1, 0, 1) and (infinite or not part.slot.whole), "a limit is malformed")
    if isinstance(part, Binder):
        whole = {Area: False, Total: True, Prod: True, Near: False}.get(type(part), is_whole(part.slot))
        require(
            isinstance(part.slot, Slot) and part.slot == slot_for(part.body, whole),
            "a bound variable is malformed",
        )
