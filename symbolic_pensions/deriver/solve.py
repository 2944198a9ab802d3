"""`solve`: the value of one name that balances an equation."""

from collections.abc import Iterable, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from sympy import (
    Basic,
    Derivative,
    Dummy,
    Eq,
    Expr,
    Ge,
    Gt,
    Le,
    Limit,
    Lt,
    Mul,
    Ne,
    Or,
    S,
    Subs,
    Symbol,
    Tuple,
    default_sort_key,
    oo,
)
from sympy.core.function import AppliedUndef
from sympy.logic.boolalg import Boolean

from symbolic_pensions.deriver.answer import Answer
from symbolic_pensions.deriver.atoms import cancelled
from symbolic_pensions.deriver.conditions import needs
from symbolic_pensions.deriver.facts import Facts, solutions
from symbolic_pensions.deriver.names import is_constant, unknowns
from symbolic_pensions.deriver.proving import doubt
from symbolic_pensions.deriver.question import NotFound, Question
from symbolic_pensions.deriver.roots import Roots, roots
from symbolic_pensions.deriver.task import Task
from symbolic_pensions.deriver.terms import Opaque, StandIn, for_sympy, from_sympy
from symbolic_pensions.deriver.totals import is_readable
from symbolic_pensions.deriver.working import TOTALS
from symbolic_pensions.deriver.writing import size
from symbolic_pensions.kernel.syntax import Defined, rebuild
from symbolic_pensions.numeric.lambdify import lambdify
from symbolic_pensions.render.text import text


def solve(
    equation: Eq,
    unknown: Expr,
    given: Iterable[Boolean] = (),
    timeout: float = 30,
    using: Iterable[Any] = (),
    *,
    names: Iterable[Any] = (),
    functions: Mapping[Any, Any] | None = None,
) -> Answer | Roots:
    """Find a formula for `unknown`, and prove that it follows from `equation`. It is the answer's `value`.

    If every other symbol has a number in `given`, and every function a formula there or a table in
    `functions`, the answer's `values` are the roots that were seen, as floats.
    """
    if not isinstance(equation, Eq):
        raise TypeError(f"solve takes an equation, Eq(lhs, rhs), not {equation!r}")
    if not isinstance(unknown, Symbol | Defined | AppliedUndef):
        raise TypeError(f"solve is for a symbol, a quantity or a function's value, not {unknown!r}")
    question = Question.of(given, using, names, timeout)
    if not Tuple(equation, *question.given).has(unknown, *filter(None, [_rate_in(unknown)])):
        raise ValueError(f"{text(unknown)} is not in the equation")
    if any(isinstance(fact, Eq) and fact.lhs == unknown and fact.rhs.is_number for fact in question.given):
        raise ValueError(f"{text(unknown)} is what is solved for, so it cannot be given a value")
    solver = _Solver(question, equation, unknown, {str(f): table for f, table in (functions or {}).items()})
    return question.answered(equation, solver.solved)


class _Solver:
    def __init__(self, question: Question, equation: Eq, unknown: Expr, tables: Mapping[str, Any]) -> None:
        self.question, self.equation, self.unknown, self.tables = question, equation, unknown, tables
        self.symbol = unknown if unknown.is_Symbol else StandIn.of(unknown)

    def solved(self) -> Answer | Roots:
        numbers = self._in_numbers()
        return self._by_formula() if numbers is None else numbers

    def _with_symbols(self, whole: Iterable[Expr] = ()) -> list[Basic]:
        """The equation and the facts, with symbols for the unknown and for the quantities left whole."""
        symbols = {name: StandIn.of(name) for name in whole} | {self.unknown: self.symbol}
        return [_replaced(formula, symbols) for formula in (self.equation, *self.question.given)]

    def _task(self, whole: Iterable[Expr] = ()) -> Task:
        equation, *given = self._with_symbols(whole)
        return Task(self.question, equation.lhs - equation.rhs, given, kept=[self.symbol])

    def _in_numbers(self) -> Roots | None:
        """A rate such as v is found through the i that it rests on, as other quantities rest on that too."""
        rate = _rate_in(self.unknown)
        if rate is None or rate in Facts.read(self.question.given).values:
            return self._roots()
        found, of = (
            _Solver(self.question, self.equation, rate, self.tables)._roots(),
            lambdify(rate, self.unknown),
        )
        return None if found is None else replace(found, values=tuple(sorted(map(of, found.values))))

    def _roots(self) -> Roots | None:
        def missing(formula: Basic) -> list[str]:
            return sorted(set(map(str, unknowns(formula) - {self.symbol})) - self.tables.keys())

        equation, *given = self._with_symbols()
        facts = Facts.read(given, [self.symbol])
        sides = Tuple(*map(facts.with_values, equation.args))
        # A recurrence has to be solved first, and a closed form is far quicker than an infinite sum.
        if (facts.laws and missing(sides)) or (sides.has(oo) and not missing(sides) and not self.tables):
            with suppress(NotImplementedError):
                task = self._task()
                cases, rates = task.working.assumed, task.working.totals.decaying
                if not Tuple(*cases).has(self.symbol) and not any(
                    r.is_number and task.typical.value(r) >= 0 for r in rates
                ):
                    given += [Lt(for_sympy(rate), 0, evaluate=False) for rate in rates]
                    sides = Tuple(*map(facts.with_values, map(task.worked_out, equation.args)))
        if lacking := missing(sides):
            if self.tables:
                raise ValueError(
                    f"no value for {', '.join(lacking)}: with a table, every other name needs one"
                )
            return None
        bounds = (facts.with_values(fact) for fact in given if isinstance(fact, Lt | Le | Gt | Ge | Ne))
        tests = [bound for bound in dict.fromkeys(bounds) if bound.has(self.symbol) and not missing(bound)]
        return roots(sides, self.symbol, tests, self.tables)

    def _by_formula(self) -> Answer:
        """The quantities of the equation keep their names, unless closed forms give a shorter formula."""
        name, task, whole = text(self.unknown), self._task(), set(_quantities(self.equation, self.unknown))
        tasks = [self._task(whole)] if whole else []
        tasks += [task] if not whole or not task.value.has(Opaque) else []
        guesses = [(forms, each) for each in tasks for forms in self._formulas(each)]
        guesses.sort(key=lambda guess: (len(guess[0]), sum(map(size, guess[0]))))
        doubts = list[str]()
        for forms, each in guesses:
            claim = Or(*(Eq(self.unknown, form, evaluate=False) for form in forms))
            if isinstance(result := each.proved(claim, [self.equation], self._needs(each)), Answer):
                return replace(
                    result, values=forms, notes=("there is more than one root",) * (len(forms) > 1)
                )
            doubts += doubt(f"{name} may be {' or '.join(map(text, forms))}", result)
        if doubts:
            raise NotFound(doubts[0])
        if self.equation.has(self.unknown) and not cancelled(task.value).has(self.symbol):
            raise NotFound(f"{name} cancels out of the equation")
        raise NotFound(
            f"found no formula for {name}; with a value for every other name, it is found in numbers"
        )

    def _needs(self, task: Task) -> Iterator[Basic]:
        """That the equation's closed form makes sense, and that no constant factor of it is 0."""
        gap = task.worked_out(task.subject)
        yield from needs(gap, is_cautious=False)
        factors = (
            factor for factor in Mul.make_args(gap) if not factor.has(self.unknown) and not factor.is_number
        )
        yield from (Ne(factor, 0, evaluate=False) for factor in factors if not factor.is_Pow)

    def _formulas(self, task: Task) -> Iterator[tuple[Expr, ...]]:
        """The roots that typically meet what is given, and then all of them."""
        symbol, typical = self.symbol, task.typical
        above = cancelled(task.working.value(task.subject, keep=True)).as_numer_denom()[0]
        hidden = {part: Dummy() for part in above.atoms(Opaque, *TOTALS) if not part.has(symbol)}
        found = solutions(for_sympy(above.xreplace(hidden)), symbol)
        real = (root for root in found if is_readable(root) and not root.has(S.ImaginaryUnit))
        values = [from_sympy(root).xreplace({dummy: part for part, dummy in hidden.items()}) for root in real]
        values.sort(key=lambda root: (typical.value(root), default_sort_key(root)))
        bounds = [fact for fact in task.given if isinstance(fact, Lt | Le | Gt | Ge) and fact.has(symbol)]
        bounds += [Ge(symbol, 0, evaluate=False)] if symbol.is_nonnegative else []
        usual = [root for root in values if all(typical.holds(_replaced(b, {symbol: root})) for b in bounds)]

        def written(root: Expr) -> Expr:
            names = task.names(root, only_constants=True).items()
            return task.written(root, {name: value for name, value in names if not value.has(symbol)})

        yield from (
            tuple(map(written, chosen)) for chosen in dict.fromkeys([(*usual,), (*values,)]) if chosen
        )


def _quantities(expr: Basic, unknown: Expr) -> Iterator[Expr]:
    """The named totals and their derivatives that do not move with the unknown or with a bound variable."""
    if isinstance(expr, Defined | Derivative | Subs):
        yield from [expr] if expr.has(Defined) and not is_constant(expr) and not expr.has(unknown) else []
    elif not isinstance(expr, Limit):
        inner = (found for arg in expr.args for found in _quantities(arg, unknown))
        yield from (found for found in inner if found.free_symbols <= expr.free_symbols)


def _rate_in(name: Expr) -> Symbol | None:
    """The one symbol that a name such as v or delta rests on."""
    is_rate = isinstance(name, Defined) and is_constant(name) and len(name.free_symbols) == 1
    return next(iter(name.free_symbols)) if is_rate else None


def _replaced(expr: Basic, parts: Mapping[Expr, Expr]) -> Basic:
    """As xreplace, but relations stay undecided and other quantities whole."""
    if expr in parts or isinstance(expr, Defined | Derivative | Subs | Limit) or not expr.has(*parts):
        return parts.get(expr, expr)
    return rebuild(expr, [_replaced(arg, parts) for arg in expr.args])
