"""A seeded search for cases that meet the hypotheses."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from random import Random
from time import monotonic
from typing import Any

from sympy import Expr, Lambda, Min, Symbol, check_assumptions, nan, oo
from sympy.core.function import AppliedUndef

from symbolic_pensions.kernel.syntax import Kind, kind_of
from symbolic_pensions.witness.bounds.translation import Scope
from symbolic_pensions.witness.case import Case
from symbolic_pensions.witness.certainty import surely_holds
from symbolic_pensions.witness.clauses import Clause, declared, functions_in, is_algebraic, narrowed, renamed
from symbolic_pensions.witness.domain import domain, uses
from symbolic_pensions.witness.evaluate import FAILURES, Evaluator
from symbolic_pensions.witness.kinds import KindCheck
from symbolic_pensions.witness.numbers import Numbers, Sampling
from symbolic_pensions.witness.plan import Plan
from symbolic_pensions.witness.screen import screen
from symbolic_pensions.witness.shapes import ARGUMENT, Edge, edge_shapes, shape, steep_shape

_plan = lru_cache(256)(Plan)  # the parts of a theorem share their hypotheses
NATURAL_PLAN, CHANGING_OUTSIDE, FIRST_RANDOM_PLAN = range(3)  # the variants of a plan
_MOST_PLAUSIBLE_POINTS = 12
_PLAUSIBLE_MISSES = 3  # after so many failed tries in a row, every other one has values of any size
_STOCK_FAILURES = 2  # after so many shapes for a function have failed, its edge shapes are tried too
_EDGE_SHARE = 0.3  # of those later tries


@dataclass(frozen=True)
class Problem:
    """Hypotheses to meet, and claims to evaluate. `choices` limit symbols; `pinned` functions are fixed."""

    facts: Sequence[Clause]
    claims: Sequence[Clause] = ()
    choices: Mapping[Symbol, Sequence[Expr]] = field(default_factory=dict)
    pinned: Mapping[Any, Any] = field(default_factory=dict)
    signs_everywhere: bool = True
    seed: int = 0


class Search:
    """Cases under one plan. Each `variant` from FIRST_RANDOM_PLAN on solves the equations differently.

    Given a `base` case, only the symbols and functions that it lacks are chosen.
    """

    def __init__(self, problem: Problem, variant: int = NATURAL_PLAN, base: Case | None = None) -> None:
        self._variant, self._base_shapes = variant, base.shapes if base else {}
        self._problem, self._random = problem, Random(f"{problem.seed} {variant}")
        self._written = written = [*problem.facts, *problem.claims]
        self._symbols = sorted({symbol for clause in written for symbol in clause.symbols}, key=str)
        self._arbitrary = list(functions_in(part for clause in written for part in clause.parts))
        setting = (
            tuple(problem.facts),
            frozenset({*problem.choices, *problem.pinned}),
            problem.signs_everywhere,
        )
        if variant >= FIRST_RANDOM_PLAN:
            self.plan = plan = Plan(*setting, self._random)
        else:
            self.plan = plan = _plan(*setting, None, variant == CHANGING_OUTSIDE)
        self.claims = list(map(plan.apply, problem.claims))
        needs = [*map(plan.apply, domain(written)), *plan.domain]
        # A function that an equation defines may have poles of its own.
        needs += domain(self.claims if plan.functions else ())

        everything = [*plan.facts, *self.claims, *(Clause((value,)) for value in plan.solved.values())]
        everything += [Clause((function,)) for function in plan.functions.values()]
        parts = [part for clause in everything for part in clause.parts]
        used = {*self._symbols, *(symbol for clause in everything for symbol in clause.symbols)}
        self._free = sorted(used - set(plan.solved), key=str)
        self.arities = functions_in(parts)
        algebraic = [c for c in dict.fromkeys((*plan.facts, *needs)) if c.is_algebraic and not c.solved]
        self.algebraic = [clause for clause in plan.eliminated(algebraic) if clause.is_algebraic]
        kept = {symbol: [value] for symbol, value in base.free.items()} if base else {}
        self._numbers = Numbers(self._free, self.algebraic, parts, {**problem.choices, **kept}, Evaluator())
        self._tried: set[Any] = set()
        self._points: dict[Sampling, list[dict[Symbol, Expr]]] = {}

    def cases(
        self, sampling: Sampling, tries: int, deadline: float, fixed: Mapping[Any, Expr] | None = None
    ) -> Iterator[Case]:
        """New cases that pass the screen. When a fact fails, one of its functions is drawn again.

        `fixed` gives some functions a formula, one of `edge_shapes`.
        """
        shapes: dict[Any, Any] = {}
        failures: Counter[Any] = Counter()
        misses = 0
        for _ in range(tries):
            point = self._next_point(
                Sampling.VARIED if misses > _PLAUSIBLE_MISSES and misses % 2 else sampling
            )
            if point is None or monotonic() > deadline:
                return
            for function, arity in self.arities.items():
                if function not in shapes:
                    shapes[function] = self._shape(function, arity, sampling, point, failures[function])
            shapes |= {function: _at(point, formula) for function, formula in (fixed or {}).items()}
            attempt = (tuple(point.values()), tuple(shapes[function] for function in self.arities))
            if attempt in self._tried:
                shapes.clear()
                continue
            self._tried.add(attempt)
            case = self.case(point, dict(shapes))
            broken = self._first_failing_fact(case)
            if broken is None:
                yield case
                shapes.clear()
                misses = 0
                continue
            misses += 1
            suspects = [f for f in self._functions_behind(broken) if f not in self._problem.pinned]
            if suspects:
                suspect = self._random.choice(suspects)
                failures[suspect] += 1
                del shapes[suspect]

    def _functions_behind(self, fact: Clause) -> list[Any]:
        """The functions that the fact depends on, directly or through a solved symbol."""
        parts, symbols = list(fact.parts), fact.symbols
        for symbol, value in self.plan.solved.items():
            if symbol in symbols:
                parts.append(value)
                symbols |= value.free_symbols
        return list(functions_in(parts))

    def _shape(
        self, function: Any, arity: int, sampling: Sampling, point: Mapping[Symbol, Expr], failures: int
    ) -> Any:
        if function in self._problem.pinned:
            return self._problem.pinned[function]
        if function in self._base_shapes:
            return self._base_shapes[function]
        if failures > _STOCK_FAILURES and self._random.random() < _EDGE_SHARE and self.edge_shapes[function]:
            return _at(point, self._random.choice(self.edge_shapes[function]))
        return shape(function, arity, sampling, self._random, is_retry=failures > 0)

    def case(self, point: Mapping[Symbol, Expr], shapes: Mapping[Any, Any]) -> Case:
        return Case(self.plan, point, shapes, self._symbols, self._arbitrary)

    def extending(self, case: Case, facts: Sequence[Clause]) -> "Search":
        """A search for cases that agree with this one, and meet these further facts too."""
        return Search(replace(self._problem, facts=[*self._problem.facts, *facts]), self._variant, case)

    def with_one_awkward_value(self, case: Case, deadline: float) -> Iterator[Case]:
        """Cases that differ from this one in a single awkward value."""
        for point in self._numbers.with_one_awkward_value(case.free):
            other = self.case(point, case.shapes)
            if monotonic() < deadline and self._first_failing_fact(other) is None:
                yield other

    def plainer(self, case: Case, still_fails: Callable[[Case], bool]) -> Case:
        """The case with plausible values and simple functions put in, wherever it `still_fails` then."""
        plausible = self._next_point(Sampling.SIMPLE) or {}
        points = [{**plausible, symbol: value} for symbol, value in case.free.items()] if plausible else []
        simple = [{f: shape(f, n, Sampling.SIMPLE, self._random)} for f, n in self.arities.items()]

        def tried(point: Mapping[Symbol, Expr], shapes: Mapping[Any, Any]) -> Case | None:
            other = self.case({**case.free, **point}, {**case.shapes, **shapes})
            with suppress(*FAILURES):
                if self._first_failing_fact(other) is None and still_fails(other):
                    return other
            return None

        for shapes in simple:
            case = tried({}, shapes) or case
        if mostly_plausible := next(filter(None, (tried(point, {}) for point in points)), None):
            return mostly_plausible
        for symbol, value in reversed(plausible.items()):
            case = tried({symbol: value}, {}) or case
        return case

    def surely_meets_hypotheses(self, case: Case) -> bool:
        """Whether the case surely meets every hypothesis, and everything written is defined in it."""
        try:
            return (
                all(self._holds(case, need, case.planned_scope) for need in self.plan.domain)
                and all(screen(case, fact) for fact in self.plan.facts if fact.solved and fact.ranges)
                and all(self._is_as_declared(case, symbol) for symbol in (*case.free, *self.plan.solved))
                and all(self._holds(case, need, case.scope) for need in domain(self._written))
                and all(self._is_met(case, fact) for fact in self.plan.unsolved)
                and all(self._is_of_its_kind(case, function) for function in self._arbitrary)
            )
        except FAILURES:
            return False

    def _is_met(self, case: Case, fact: Clause) -> bool:
        is_identity = fact in self.plan.coupled and surely_holds(fact, case.general_scope)
        return is_identity or self._holds(case, fact, case.scope)

    def _is_as_declared(self, case: Case, symbol: Symbol) -> bool:
        needs = [Clause((renamed(need, ARGUMENT, symbol),)) for need in declared(symbol, ARGUMENT)]
        return check_assumptions(case.planned_scope(symbol), symbol) is not False and all(
            self._holds(case, need, case.planned_scope) for need in needs
        )

    def _holds(self, case: Case, need: Clause, scope: Scope) -> bool:
        """A table read from a file has no formula, so a spot check can only screen what is said of it."""
        if case.tables:
            applied = self.plan.apply(need) if scope is case.scope else need
            if case.tables & set(self._functions_behind(applied)):
                return not need.forbids_breaks and screen(case, applied)
        return surely_holds(need, scope)

    def _is_of_its_kind(self, case: Case, function: Any) -> bool:
        """Whether the function is of its kind. The stock smooth shapes are."""
        formula = self.plan.functions.get(function)
        if formula is None:
            is_stock = kind_of(function) is Kind.SMOOTH and not function(ARGUMENT).is_integer
            if is_stock or function in self._problem.pinned:
                return True
        if case.tables:
            return True
        check = KindCheck(function, case.scope, function in self.plan.spelled_out)
        if check.fits_everywhere():
            return True
        needs = domain(map(self.plan.apply, self._written)) if formula else []
        return all(surely_holds(need, case.planned_scope) for need in needs) and check.fits_where_used(
            self._written
        )

    def _first_failing_fact(self, case: Case) -> Clause | None:
        for fact in self.plan.facts:
            with suppress(*FAILURES):
                # A solved function is costly to evaluate, and is checked only when a case is confirmed.
                if (fact.solved and fact.ranges) or screen(case, fact):
                    continue
            return fact
        return None

    def _next_point(self, sampling: Sampling) -> dict[Symbol, Expr] | None:
        if sampling not in self._points:
            self._points[sampling] = self._numbers.draw(sampling, self._random)
            if sampling in (Sampling.SIMPLE, Sampling.GENERIC):
                del self._points[sampling][_MOST_PLAUSIBLE_POINTS:]
            if not self._points[sampling]:
                self._points[sampling] = self.solve(self.algebraic)
        points = self._points[sampling]
        if not points:
            return None
        points.append(points.pop(0))
        return points[-1]

    def solve(self, wanted: Sequence[Clause]) -> list[dict[Symbol, Expr]]:
        """Points that z3 suggests for algebraic clauses that sampling does not meet."""
        from symbolic_pensions.witness.smt import suggest

        return suggest(self._free, wanted)

    @cached_property
    def edge_shapes(self) -> dict[Any, list[Expr]]:
        """By function, formulas that turn, bend, jump or end just where a hypothesis on it ends."""
        edges: dict[Any, list[Edge]] = {function: [] for function in self.arities}
        for fact in self.plan.facts:
            applications = {
                f for option in fact.options for f in option.atoms(AppliedUndef) if len(f.args) == 1
            }
            for applied in sorted(applications, key=str) if not fact.solved else ():
                edges[applied.func] += _edges(applied.args[0], narrowed(fact))
        for function, arity in self.arities.items():
            if kind_of(function) is not Kind.SMOOTH and arity == 1:  # a break matters wherever it is used
                for site in uses((*self.plan.facts, *self.claims), function):
                    edges[function] += _edges(site.options[0].lhs.args[0], site)
        free = set(self._free)
        return {
            function: edge_shapes(
                function, [e for e in dict.fromkeys(found) if _is_formula_in(e.point, free)]
            )
            for function, found in edges.items()
        }

    def steep_shapes(self) -> Iterator[dict[Any, Expr]]:
        """For each function, a formula that falls steeply from the first point where a claim uses it."""
        for function, arity in self.arities.items():
            if arity == 1 and not function(ARGUMENT).is_integer:
                sites = uses(self.claims, function)
                ends = (edge.point for site in sites for edge in _edges(site.options[0].lhs.args[0], site))
                if points := [point for point in ends if _is_formula_in(point, set(self._free))]:
                    yield {function: steep_shape(function, Min(*points, evaluate=False))}


def _is_formula_in(point: Expr, free: set[Symbol]) -> bool:
    return point.free_symbols <= free and is_algebraic(point) and not point.has(oo, -oo, nan)


def _edges(argument: Expr, fact: Clause) -> list[Edge]:
    """The first and last values that a fact gives to a function's argument."""
    spans = [span for span in fact.ranges if span.variable in argument.free_symbols]
    return [
        Edge(
            argument.xreplace({s.variable: s.upper if side > 0 else s.lower for s in spans}),
            side,
            bool(argument.is_integer),
        )
        for side in (1, -1)
    ]


def _at(point: Mapping[Symbol, Expr], formula: Expr) -> Lambda:
    x = Symbol("x", real=True)
    return Lambda(x, formula.xreplace({**point, ARGUMENT: x}))
