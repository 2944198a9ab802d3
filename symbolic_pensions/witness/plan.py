"""How to meet the equations among the hypotheses, which sampling would never do."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from random import Random
from typing import Any

from sympy import (
    Add,
    Basic,
    Derivative,
    Expr,
    Integral,
    Lambda,
    Limit,
    Max,
    Min,
    S,
    Symbol,
    exp,
    oo,
)
from sympy.core.function import AppliedUndef

from symbolic_pensions.kernel.syntax import Kind, kind_of, substitute
from symbolic_pensions.witness.bounds.terms import is_infinite
from symbolic_pensions.witness.bounds.translation import has_breaks
from symbolic_pensions.witness.clauses import Clause, Range, declared, functions_in, is_algebraic, narrowed
from symbolic_pensions.witness.domain import domain
from symbolic_pensions.witness.equations import (
    Solution,
    definition,
    first_order_solution,
    fixed_values,
    isolate,
)
from symbolic_pensions.witness.extensions import (
    changed_outside_range,
    extended,
    joined_definitions,
    jump_within,
    levelling_off,
    spells_out_breaks,
    vanishing_on_range,
    written_out,
)
from symbolic_pensions.witness.sizes import put
from symbolic_pensions.witness.systems import coupled_solutions

_X = Symbol("x′", real=True)
# An equation is solved for the function whose kind asks least, as the solution is likeliest to fit it.
_STRICTNESS = {Kind.PIECEWISE: 0, Kind.CONTINUOUS: 1, Kind.SMOOTH: 2, Kind.LIFE_TABLE: 3}


class Plan:
    """Some functions and symbols written in terms of the rest, which are then free to choose.

    Given integral(m(x), x, a, r) = 1, `functions` maps m to c*m(x), and `solved` maps c to 1 over that
    integral. There, m stands for the shape that is still to be chosen.

    Without `random` the plan is the most natural one. The symbols and functions in `keep` are solved for
    last. Declared signs are required `everywhere`, or else only on the range of the equation. With
    `changes_outside`, a function follows its equation on that range and differs beyond it.
    """

    def __init__(
        self,
        facts: Sequence[Clause],
        keep: Collection[Any],
        everywhere: bool,
        random: Random | None = None,
        changes_outside: bool = False,
    ) -> None:
        self.functions: dict[Any, Lambda] = {}
        self.solved: dict[Symbol, Expr] = {}  # each may depend on the later ones
        self._keep, self._everywhere, self._random = keep, everywhere, random
        self._changes_outside, self._written = changes_outside, facts
        self.constants: list[Symbol] = []  # of the plan's own making
        self.coupled: list[Clause] = []  # equations that are solved together, for any first values
        self._needs: list[Clause] = []  # the declared signs and wholeness of what is solved for
        self._ending: set[Any] = set()  # smooth functions that are 0 from some age on
        self.spelled_out: set[Any] = set()  # functions whose jumps or kinks a hypothesis writes down
        chosen = [self._one_option(fact) for fact in facts]
        # An equation under a guard is solved on its narrowed range, and the fact itself is left to be shown.
        equations = [fact for fact in map(narrowed, chosen) if [o.rel_op for o in fact.options] == ["=="]]
        solved: dict[Clause, bool] = {}
        for function, formula, parts in joined_definitions([e for e in equations if e in chosen]):
            self.spelled_out.add(function)
            self._put(function, formula)
            solved |= dict.fromkeys(parts, False)
        for formulas, parts in () if random else coupled_solutions(equations, self._value_of):
            if not formulas.keys() & {*keep, *self.functions}:
                for function, formula in formulas.items():
                    self._put(function, formula)
                self.coupled += parts
                solved |= dict.fromkeys(parts, False)
        # Definitions go before differential equations, and an equation with few unknowns goes first.
        ranged = sorted((e for e in equations if e.ranges), key=lambda e: e.options[0].has(Derivative))
        at_points = sorted((e for e in equations if not e.ranges), key=self._unknowns)
        # First of all goes a = b, as a solution may divide by a - b.
        ties = [e for e in at_points if all(side.is_Symbol for side in e.options[0].args)]
        for fact in [*ties, *ranged, *at_points]:
            if fact not in solved:
                solved[fact] = False
                with suppress(OverflowError):
                    solved[fact] = (self._solve_over_range if fact.ranges else self._solve_at_point)(fact)
        self._inherit_breaks([e for e in ranged if e in facts])
        self.unsolved = [fact for fact, option in zip(facts, chosen, strict=True) if not solved.get(option)]
        applied = [self.apply(replace(option, solved=solved.get(option, False))) for option in chosen]
        self.facts = sorted([*applied, *self._needs], key=_cost)
        self.domain = domain(Clause((value,)) for value in self.solved.values())

    def apply(self, clause: Clause) -> Clause:
        return clause.put(self.functions) if self.functions else clause

    def eliminated(self, clauses: Iterable[Clause]) -> Iterator[Clause]:
        """The clauses without the solved symbols, leaving out any in which a number would be huge."""
        for clause in clauses:
            with suppress(OverflowError):
                yield self._eliminate(clause)

    def _eliminate(self, clause: Clause) -> Clause:
        for symbol, value in self.solved.items():
            if symbol in clause.symbols:
                clause = clause.put({symbol: value})
        return clause

    def _one_option(self, fact: Clause) -> Clause:
        if not fact.is_a_choice or not self._random:
            return fact
        return replace(fact, options=(self._random.choice(fact.options),))

    def _gap(self, fact: Clause) -> Expr:
        (equation,) = self._eliminate(self.apply(fact)).options
        return equation.lhs - equation.rhs

    def _unknowns(self, fact: Clause) -> int:
        (equation,) = fact.options
        gap = equation.lhs - equation.rhs
        return len(functions_in([gap])) + sum(isolate(gap, symbol) is not None for symbol in gap.free_symbols)

    def _ordered(self, candidates: list[Any]) -> list[Any]:
        if self._random:
            self._random.shuffle(candidates)
        return candidates

    def _constant(self, name: str, **assumptions: bool) -> Symbol:
        self.constants.append(Symbol(f"{name}′c{len(self.constants)}", real=True, **assumptions))
        return self.constants[-1]

    def _value_of(self, function: Any) -> Symbol:
        """A new constant that may be a value of the function."""
        return self._constant(function.__name__, **_sign(function(_X)))

    def _put(self, function: Any, value: Lambda) -> None:
        change = {function: value}
        self.functions, self.solved, self._needs = (
            change | {f: put(old, change) for f, old in self.functions.items()},
            {symbol: put(old, change) for symbol, old in self.solved.items()},
            [need.put(change) for need in self._needs],
        )

    def _solve_over_range(self, fact: Clause) -> bool:
        """Whether the equation now holds by construction. If not, it is left to be shown."""
        gap, span = self._gap(fact), fact.ranges[0]
        found: list[tuple[Any, Solution, list[Basic], bool]] = []
        for function in self._unknown_over_range(gap):
            solution = definition(gap, function, fact.ranges)
            is_defined = solution is not None
            if solution is None and len(fact.ranges) == 1:
                start = self._value_of(function)
                may_jump = self._changes_outside and kind_of(function) is Kind.PIECEWISE
                solution = first_order_solution(
                    gap, function, span, start * jump_within(span) if may_jump else start
                )
            # A table that is 0 on a range is one that ends there, which is among the shapes.
            if solution is not None and not (_is_table(function) and solution.function.expr == 0):
                variables, value = solution.function.variables, solution.function.expr
                needs = declared(function(*variables), value)
                if not (needs and len(variables) > 1):
                    found.append((function, solution, needs, is_defined))
        # Best is a definition that is sure to have the declared sign: it needs no integral and no search.
        alone = {side.func for side in fact.options[0].args}
        found.sort(
            key=lambda f: (
                f[0] in self._keep,
                _STRICTNESS[kind_of(f[0])],
                bool(f[2]),
                not f[3],
                f[0] not in alone,
            )
        )
        if not found:
            self._interpolate(gap, fact.ranges)
            return False
        function, solution, needs, is_defined = self._ordered(found)[0]
        value = solution.function
        if _is_table(function) and len(fact.ranges) == 1:
            value = extended(solution, Kind.LIFE_TABLE)
        elif _ends(solution, function) and len(fact.ranges) == 1:
            value = vanishing_on_range(solution, function)
            self._ending.add(function)
        elif self._changes_outside and len(fact.ranges) == 1 and not has_breaks(value):
            value = changed_outside_range(solution, function)
        self._put(function, value)
        if fact in self._written and spells_out_breaks(fact, function):
            self.spelled_out.add(function)
        self._require_sign(needs, solution, bool(span.variable.is_integer))
        # At a break, the solution of a differential equation may miss it.
        broken = [
            f for f in functions_in(fact.parts) if f in self.spelled_out or kind_of(f) is not Kind.SMOOTH
        ]
        return is_defined or not (broken or (has_breaks(fact.options[0]) and not span.variable.is_integer))

    def _inherit_breaks(self, equations: Sequence[Clause]) -> None:
        """A function that is given by a formula in one with spelled-out breaks may have those breaks too."""
        for fact in equations:
            for function, solution in written_out(fact):
                if solution.function.has(*self.spelled_out):
                    self.spelled_out.add(function)

    def _unknown_over_range(self, gap: Expr) -> list[Any]:
        """The shape of a function that ends is not solved for, as it would have a pole at the end."""
        return [function for function in functions_in([gap]) if function not in self._ending]

    def _interpolate(self, gap: Expr, ranges: tuple[Range, ...]) -> None:
        """Define a function by its own values at fixed points, as in l(x + s) = (1 - s)*l(x) + s*l(x + 1).

        Those values become constants. That the function then takes them is left to be shown.
        """
        for function in self._unknown_over_range(gap) if len(ranges) == 1 else ():
            if fixed := fixed_values(gap, function, ranges):
                with_constants = gap.xreplace({value: self._value_of(function) for value in fixed})
                if solution := definition(with_constants, function, ranges):
                    if _is_table(function):
                        self._put(function, extended(solution, Kind.LIFE_TABLE))
                    else:
                        self._put(
                            function, levelling_off(solution) if _sign(function(_X)) else solution.function
                        )
                    return

    def _require_sign(self, needs: list[Basic], solution: Solution, whole: bool) -> None:
        variable = Symbol("x′sign", **{"integer" if whole else "real": True})
        lower, upper = solution.lower, solution.upper
        if self._everywhere:
            lower, upper = lower if whole and not is_algebraic(solution.function) else -oo, oo
        for need in needs:
            self._needs.append(
                Clause(
                    (substitute(need, {solution.function.variables[0]: variable}),),
                    (Range(variable, lower, upper),),
                )
            )

    def _solve_at_point(self, fact: Clause) -> bool:
        gap = self._gap(fact)
        sides = fact.options[0].args
        if any(is_infinite(side) for side in sides):
            return False

        def rank(symbol: Symbol) -> tuple[Any, ...]:
            alone = sides.index(symbol) if symbol in sides else 2
            return symbol not in self.constants, alone, symbol.name

        symbols = sorted(gap.free_symbols, key=rank)
        last = [s for s in symbols if s in self._keep or (s.is_integer and s not in sides)]
        first = [s for s in symbols if s not in last and (s in sides or s in self.constants)]
        other = [s for s in symbols if s not in last and s not in first]
        functions = list(functions_in([gap]))
        free, kept = ([f for f in functions if (f in self._keep) == keep] for keep in (False, True))
        last.sort(key=lambda symbol: bool(symbol.is_integer))
        for unknown in self._ordered([*first, *free, *other]) + last + kept:
            if self._solve_for(gap, unknown) if isinstance(unknown, Symbol) else self._adjust(gap, unknown):
                return True
        return False

    def _solve_for(self, gap: Expr, unknown: Symbol) -> bool:
        value = isolate(gap, unknown)
        if value is None or (unknown.is_positive and value.is_nonpositive):
            return False
        self.solved[unknown] = value
        self._needs += [Clause((need,)) for need in declared(unknown, value)]
        return True

    def _adjust(self, gap: Expr, function: Any) -> bool:
        """Scale, shift or bend a function by a constant, and solve for the constant."""
        if any(limit.has(function) for limit in gap.atoms(Limit)):
            return False
        applications = sorted((f for f in gap.atoms(AppliedUndef) if f.func == function), key=str)
        applied = applications[0]
        if _is_table(function):  # its deaths are changed up to the oldest age
            applied = max(
                applications, key=lambda f: sum(t for t in Add.make_args(f.args[0]) if t.is_Rational)
            )
        variables = tuple(Symbol(f"x′{n or ''}", real=True) for n in range(len(applied.args)))
        point = applied.args[0] if applied.args[0].free_symbols <= gap.free_symbols else None
        for constant, value in self._ordered(list(self._adjustments(function(*variables), point))):
            adjusted = Lambda(variables, value)
            changed = put(gap, {function: adjusted})
            # A function scaled by 0 meets many equations, but is of no use as a option.
            if isolate(changed, constant) not in (None, S.Zero) or value.is_Add:
                before = self.functions, self.solved, self._needs
                self._put(function, adjusted)
                if self._solve_for(changed, constant):
                    return True
                self.functions, self.solved, self._needs = before
        return False

    def _adjustments(self, value: Expr, point: Expr | None) -> Iterator[tuple[Symbol, Expr]]:
        name, x = value.func.__name__, value.args[0]
        if value.is_integer:
            step = self._constant(name, integer=True)
            if not _sign(value):
                yield step, value + step
            return
        if _is_table(value.func):
            scale = self._constant(name, positive=True)
            yield scale, scale * value
            if point is not None:
                younger = value.func(Min(x, point)) - value.func(point)
                deaths = self._constant(name, nonnegative=True)
                yield deaths, value.func(Max(x, point)) + deaths * younger
                yield scale, value * scale ** Max(0, point - x)
            return
        if not _sign(value) and value.func not in self._ending:
            shift = self._constant(name)
            yield shift, value + shift
            yield shift, value + shift * (x if point is None else exp(-((x - point) ** 2)))
            yield shift, value + shift * x
            return
        # A factor that stays positive keeps the declared sign.
        scale = self._constant(name, **{"positive" if value.is_zero is False else "nonnegative": True})
        yield scale, scale * value
        weight = 1 / (1 + exp((45 - x) / 5)) if point is None else exp(-((x - point) ** 2))
        yield scale, value * (1 - weight + scale * weight)


def _cost(fact: Clause) -> tuple[int, ...]:
    return tuple(
        sum(len(part.atoms(kind)) for part in fact.parts) for kind in (Limit, Integral, AppliedUndef)
    )


def _sign(value: Expr) -> dict[str, bool]:
    names = ("positive", "negative", "nonnegative", "nonpositive")
    return next(({name: True} for name in names if getattr(value, f"is_{name}")), {})


def _ends(solution: Solution, function: Any) -> bool:
    """Whether the function is 0 from some age on, as a smooth life table may be."""
    is_tail = solution.upper is oo and solution.lower is not -oo
    return is_tail and solution.function.expr == 0 and not function(_X).is_integer


def _is_table(function: Any) -> bool:
    return kind_of(function) is Kind.LIFE_TABLE
