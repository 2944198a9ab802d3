"""Theorems, and the one function that makes them: `certify` checks a proof of a problem, rule by rule."""

from collections.abc import Mapping
from dataclasses import InitVar, dataclass
from functools import cached_property, lru_cache
from types import MappingProxyType
from typing import Any, NamedTuple

from sympy import Abs, Add, Basic, Expr, Mul, Pow, Rational, S, Symbol, exp, log
from sympy.core.function import AppliedUndef

from symbolic_pensions.kernel import analysis, convergence, limits, rules
from symbolic_pensions.kernel.analysis import admissible, signed
from symbolic_pensions.kernel.calculus import Slope, Written, evaluated, specialised
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.domain import conditions, sense
from symbolic_pensions.kernel.integration import OMEGA
from symbolic_pensions.kernel.reading import check_names, read
from symbolic_pensions.kernel.rules import Collect, Goal, Rule, require, terms_of
from symbolic_pensions.kernel.terms import (
    CACHE,
    All,
    Area,
    Binder,
    Every,
    Formula,
    Given,
    Lim,
    Local,
    Primitive,
    Prod,
    Rejected,
    Slot,
    Tends,
    Term,
    Total,
    free,
    lineage,
    slot_for,
    subterms,
)

_SEAL = object()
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
    """A claim and its hypotheses. `conditions` are further hypotheses, that make a theorem conditional."""

    claim: Basic
    given: tuple[Basic, ...] = ()
    conditions: tuple[Basic, ...] = ()

    @cached_property
    def parts(self) -> tuple[tuple[Formula, bool], ...]:
        """Formulas in an order in which each makes sense, and whether each is assumed. The last is the claim.

        A hypothesis that holds makes sense, so its conditions are assumed too, but for the technical ones.
        """
        sources = (*self.given, *self.conditions, self.claim)
        check_names(symbol for source in sources for symbol in source.free_symbols)
        check_names(applied.func for source in sources for applied in source.atoms(AppliedUndef))
        *hypotheses, claim = map(read, sources)
        parts = []
        for hypothesis in sorted(hypotheses, key=lambda h: any(c.technical for c in conditions(h))):
            parts += [(formula, not technical) for formula, technical in conditions(hypothesis)]
            parts.append((evaluated(hypothesis), True))
        return (*parts, (sense(claim), False), (evaluated(claim), False))

    def goal(self, context: Context) -> Goal:
        formula = self.parts[-1][0]
        for part, assumed in reversed(self.parts[:-1]):
            formula = Given(part, formula) if assumed else All(part, formula)
        return Goal(context, formula)


@dataclass(frozen=True, eq=False)
class Theorem:
    """The claim makes sense and holds, for all values and smooth functions that meet the hypotheses."""

    problem: Problem
    smoothness: Mapping[str, int]
    seal: InitVar[object]

    def __post_init__(self, seal: object) -> None:
        if seal is not _SEAL:
            raise TypeError("only the kernel makes theorems: use prove()")

    @property
    def conditions(self) -> tuple[Basic, ...]:
        return self.problem.conditions


@dataclass(frozen=True)
class Cite(Rule):
    """Use a theorem, with values for some of its symbols and functions, once its hypotheses are shown."""

    theorem: Theorem
    symbols: tuple[tuple[Symbol, Expr], ...] = ()
    functions: tuple[tuple[AppliedUndef, Binder], ...] = ()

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
            require(
                old.is_Symbol and not isinstance(old, Local) and _plainly_declared(old),
                f"{old} cannot be replaced",
            )
            require(new.is_integer or not old.is_integer, f"{old} needs a whole number")
            needed += [sense(new), signed(new, old)]
        for applied, value in self.functions:
            require(_plainly_declared(applied), f"{applied.func} cannot be replaced")
            needed.append(admissible(applied, value))
        goals, context = list(goal.needs(*needed)), goal.context.assume(*needed)
        for part, assumed in self.theorem.problem.parts:
            instance = self.instance(part)
            goals += [Goal(context, instance)] * assumed
            context = context.assume(instance)
        return [*goals, Goal(context, goal.formula)]


def _plainly_declared(term: Expr) -> bool:
    """It is declared real or whole, perhaps with a sign, and nothing else that sympy may have relied on."""
    flags = ("integer", "positive", "negative", "zero")
    plain = Symbol(
        "x",
        real=True,
        **{flag: known for flag in flags if (known := getattr(term, f"is_{flag}")) is not None},
    )
    others = ("even", "prime", "composite", "rational", "algebraic")
    return term.is_integer is not False and all(
        getattr(term, f"is_{f}") == getattr(plain, f"is_{f}") for f in others
    )


RULES = frozenset(
    {
        *(rules.Arithmetic, rules.Collect, rules.Have, rules.Cases, rules.Introduce, rules.Instance),
        *(rules.Replace, rules.Generalise, rules.Induction, Cite),
        *(analysis.Fundamental, analysis.Split, analysis.Congruent, analysis.Termwise),
        *(analysis.Differentiate, analysis.Define),
        *(convergence.Converge, convergence.Dominate, convergence.Exhaust),
        *(limits.Evaluate, limits.Known, limits.Continuous, limits.Hopital, limits.Eventually),
        *(limits.Move, limits.Decay, limits.Improper, limits.Unbounded),
    }
)


def certify(problem: Problem, proof: Proof, root: Context | None = None) -> Theorem:
    """Raises Rejected unless the proof is right. An empty `root` that the search has used saves time."""
    root = root or Context()
    require(type(problem) is Problem and type(root) is Context and not root.facts, "not a fresh problem")
    require(type(problem.given) is type(problem.conditions) is tuple, "the hypotheses could be changed")
    smoothness: dict[str, int] = {}
    pending = [(problem.goal(root), proof)]
    while pending:
        goal, (rule, premises) = pending.pop()
        require(type(rule) in RULES, "not a rule of the kernel")
        for term in terms_of(rule):
            _check_form(term, normal_forms=type(rule) is Collect)
        goals = rule.apply(goal)
        require(len(goals) == len(premises), "a goal is left without a proof")
        pending += zip(goals, premises, strict=True)
        orders = [
            lineage(applied)
            for term in (goal.formula, *terms_of(rule))
            for applied in subterms(term, AppliedUndef)
        ]
        used = [(function.__name__, sum(order)) for function, order in orders]
        for name, order in (*used, *(rule.theorem.smoothness.items() if isinstance(rule, Cite) else ())):
            smoothness[name] = max(order, smoothness.get(name, 0))
    return Theorem(problem, MappingProxyType(dict(sorted(smoothness.items()))), _SEAL)


def _check_form(term: Basic, normal_forms: bool) -> None:
    """A rule may bring along only closed terms of the kernel's language."""
    require(not any(isinstance(symbol, Slot) for symbol in free(term)), "a bound variable has escaped")
    require(term not in (S.Infinity, -S.Infinity) and not _stray_omega(term), "infinity is not a number")
    for part in subterms(term, Basic):
        _check_part(part, normal_forms)


def _stray_omega(term: Basic) -> bool:
    """OMEGA means something only in F(OMEGA + c) and F(c - OMEGA)."""
    if isinstance(term, Primitive):
        point = term.ends[0]
        bound = OMEGA in free(point) and any(isinstance(symbol, Slot) for symbol in free(term))
        return bound or OMEGA in free(term.body) or all(OMEGA in free(point + n * OMEGA) for n in (-1, 0, 1))
    return OMEGA in free(term) and (term == OMEGA or any(map(_stray_omega, term.args)))


@lru_cache(CACHE)
def _check_part(part: Basic, normal_forms: bool) -> None:
    language = (Add, Mul, Pow, exp, log, Abs, Rational, Symbol, AppliedUndef, Term, Formula)
    known = isinstance(part, language) or part in (S.Exp1, S.Infinity, S.NegativeInfinity)
    if not known or isinstance(part, Written | Slope):
        raise Rejected(f"the prover does not support {part}")
    require(normal_forms or not isinstance(part, Primitive), "a normal form has escaped")
    require(not isinstance(part, Symbol | AppliedUndef) or part.is_real, "a term is not real")
    infinite = {(n, arg) for n, arg in enumerate(part.args) if arg in (S.Infinity, -S.Infinity)}
    require(infinite <= INFINITE_ARGS.get(type(part), set()), "infinity is not a number")
    if isinstance(part, Lim):
        require(part.ends[1] in (-1, 0, 1) and (infinite or not part.slot.is_integer), "a limit is malformed")
    if isinstance(part, Binder):
        whole = {Area: False, Total: True, Prod: True}.get(type(part), bool(part.slot.is_integer))
        require(part.slot == slot_for(part.body, whole), "a bound variable is malformed")
