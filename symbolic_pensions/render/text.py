"""Formulas and results for a terminal. Formulas are in the language that the command line reads."""

from collections.abc import Iterator, Sequence
from functools import singledispatchmethod
from typing import Any

import sympy as sp
from sympy.core.function import Application, AppliedUndef
from sympy.core.relational import Relational

from symbolic_pensions.kernel.syntax import Converges, Forall, NamedFact, SmoothAt
from symbolic_pensions.render import order
from symbolic_pensions.render.layout import Binding
from symbolic_pensions.render.notated import NotatedQuantity
from symbolic_pensions.render.pages import Chain, Entry, Sentence
from symbolic_pensions.render.scope import Scope, at_own_arguments, bare_function, primed

_Printed = tuple[str, Binding]


def text(expr: Any) -> str:
    """`expr` on one line, such as integral(exp(-delta*t), t, 0, n)."""
    expr = at_own_arguments(expr)
    return _Printer(expr).show(expr)


def entry_text(entry: Entry, number: str = "") -> str:
    """An entry of an appendix, with its proof. Others cite it by `number`, where that is not its label."""
    name = f"{number} ({entry.label})" if number not in ("", entry.label) else entry.label
    lines = [f"{entry.heading} {name}. {entry.title}".rstrip()]
    lines += [str(entry.says)] if entry.says else []
    lines += [f"Given: {hypothesis.text}" for hypothesis in entry.hypotheses]
    for letter, part in entry.lettered():
        lines += ["", (f"({letter}) " if letter else "    ") + part.statement.text]
        lines += [f"    if {hypothesis.text}" for hypothesis in part.hypotheses]
        lines += [f"    {part.says}"] if part.says else []
        lines += ["", "Proof:", *_proof_lines(part.proof)] if part.proof else []
    lines += ["", f"Counterexample: {entry.counterexample}"] if entry.counterexample else [""]
    lines += [f"Uses: {', '.join(map(str, entry.cites))}"] if entry.cites else []
    return "\n".join([*lines, str(entry.note)]).rstrip()


def _proof_lines(proof: Sequence[Chain | Sentence]) -> Iterator[str]:
    for step in proof:
        if isinstance(step, Sentence):
            yield "  " * (step.depth + 1) + str(step.words)
            continue
        yield f"  {step.start.text}"
        for line in step.lines:
            yield f"    {line.relation} {line.value.text}" + (f"    [{line.reason}]" if line.reason else "")


class _Printer:
    def __init__(self, expr: Any) -> None:
        self.scope = Scope(expr, lambda symbol: str(symbol.name), shadowing=True)

    def show(self, expr: Any, least: Binding = Binding.STATEMENT) -> str:
        shown, binding = self.printed(expr)
        return shown if binding >= least else f"({shown})"

    def call(self, name: str, *arguments: Any) -> _Printed:
        return f"{name}({', '.join(map(self.show, arguments))})", Binding.ATOM

    @singledispatchmethod
    def printed(self, expr: Any) -> _Printed:
        if isinstance(expr, sp.Tuple):
            return self.call("", *expr)
        if isinstance(expr, Application) or (isinstance(expr, sp.Expr) and expr.args and not expr.is_Matrix):
            name = type(expr).__name__
            return self.call(name.lower() if isinstance(expr, sp.Abs | sp.Min | sp.Max) else name, *expr.args)
        return ("exp(1)" if expr is sp.E else str(expr)), Binding.ATOM

    @printed.register(sp.Symbol)
    def _symbol(self, symbol: sp.Symbol) -> _Printed:
        return self.scope.shown(symbol).name, Binding.ATOM

    @printed.register(sp.Number)
    def _number(self, number: sp.Number) -> _Printed:
        shown = order.decimal(number) or str(number)
        return shown, Binding.SUM if shown.startswith("-") else Binding.OPEN if "/" in shown else Binding.ATOM

    @printed.register(NotatedQuantity)
    def _quantity(self, quantity: NotatedQuantity) -> _Printed:
        name = type(quantity).__name__
        if (number := self.scope.namesake(quantity, lambda each: type(each).__name__)) > 1:
            name += f"_{number}"
        shown = self.call(name, *quantity.shown)[0] if quantity.shown else name
        changes = ", ".join(self._change(*change) for change in self.scope.changed(quantity).items())
        return shown + (f"[{changes}]" if changes else ""), Binding.ATOM

    def _change(self, parameter: Any, value: sp.Basic) -> str:
        if not isinstance(value, sp.Lambda):
            return f"{parameter.name} = {self.show(value)}"
        with self.scope.binding(*value.variables):
            return f"{self.show(parameter(*value.variables))} = {self.show(value.expr)}"

    @printed.register(sp.Add)
    def _add(self, total: sp.Add) -> _Printed:
        first, *rest = order.terms(total)
        signed = [
            f" {'-' if order.is_negative(term) else '+'} {self.show(order.without_sign(term), Binding.OPEN)}"
            for term in rest
        ]
        return self.show(first) + "".join(signed), Binding.SUM

    @printed.register(sp.Mul)
    def _mul(self, product: sp.Mul) -> _Printed:
        if order.is_negative(product):
            return "-" + self.show(order.without_sign(product), Binding.OPEN), Binding.SUM
        runs = order.ratios(product, stacked=False)
        shown = [self._factors(above) + self._divisors(below) for above, below in runs]
        return "*".join(shown), Binding.OPEN if any(run.below for run in runs) else Binding.PRODUCT

    def _factors(self, factors: Sequence[sp.Expr]) -> str:
        return (
            "*".join(self.show(f, Binding.PRODUCT if n else Binding.OPEN) for n, f in enumerate(factors))
            or "1"
        )

    def _divisors(self, factors: Sequence[sp.Expr]) -> str:
        if len(factors) > 1:
            return f"/({self._factors(factors)})"
        return "/" + self.show(factors[0], Binding.SCRIPTED) if factors else ""

    @printed.register(sp.Pow)
    def _power(self, power: sp.Pow) -> _Printed:
        if power.exp.is_Rational and power.exp.is_negative:
            return "1" + self._divisors(order.ratios(power, stacked=False)[0].below), Binding.OPEN
        if power.exp is sp.S.Half:
            return self.call("sqrt", power.base)
        return (
            f"{self.show(order.base(power.base), Binding.ATOM)}^{self.show(power.exp, Binding.ATOM)}",
            Binding.SCRIPTED,
        )

    @printed.register(sp.Piecewise)
    def _cases(self, cases: sp.Piecewise) -> _Printed:
        return self.call("if", *(p for value, when in cases.args for p in (when, value) if p is not sp.true))

    @printed.register(sp.Integral)
    @printed.register(sp.Sum)
    @printed.register(sp.Product)
    def _total(self, total: sp.Expr) -> _Printed:
        return self._nested(type(total).__name__.lower(), total.function, total.limits)

    def _nested(self, name: str, body: sp.Basic, ranges: Sequence[Sequence[Any]]) -> _Printed:
        """name(body, variable, ...) for each range, the outermost last. Only the body is in the scope."""
        if not ranges:
            return self.printed(body)
        variable, *outside = ranges[-1]
        with self.scope.binding(variable):
            inside = self._nested(name, body, ranges[:-1])[0], self.show(variable)
        return self.call(name, *inside, *outside)

    @printed.register(sp.Limit)
    def _limit(self, limit: sp.Limit) -> _Printed:
        body, variable, point, direction = limit.args
        side = [] if point.is_infinite else {"+": ["right"], "-": ["left"]}.get(str(direction), [])
        return self._nested("limit", body, [(variable, point, *side)])

    @printed.register(sp.Derivative)
    def _derivative(self, derivative: sp.Derivative) -> _Printed:
        counts = derivative.variable_count
        if len(counts) == 1 and counts[0][1] != 1:
            return self.call("diff", derivative.expr, *counts[0])
        # diff(x^n, x, n) would look like an nth derivative, so only f(x, y) takes a list of variables.
        arguments = derivative.expr.args if isinstance(derivative.expr, AppliedUndef) else ()
        if len(counts) == 1 or all(count == 1 and variable in arguments for variable, count in counts):
            return self.call("diff", derivative.expr, *(variable for variable, _ in counts))
        variable, count = counts[-1]
        inner = sp.Derivative(derivative.expr, *counts[:-1])
        return self.call("diff", inner, variable, *([count] if count != 1 else []))

    @printed.register(sp.Subs)
    def _subs(self, subs: sp.Subs) -> _Printed:
        if found := primed(subs):
            applied, count, point = found
            return self.call(type(applied).__name__ + "'" * count, point)
        if len(subs.variables) > 1 and set(subs.variables) & sp.Tuple(*subs.point).free_symbols:
            # The points go in all at once, which nesting would not say.
            return self._nested("at", subs.expr, [(sp.Tuple(*subs.variables), sp.Tuple(*subs.point))])
        return self._nested("at", subs.expr, list(zip(subs.variables, subs.point, strict=True)))

    @printed.register(sp.Lambda)
    def _lambda(self, function: sp.Lambda) -> _Printed:
        with self.scope.binding(*function.variables):
            return f"{self.call('', *function.variables)[0]} -> {self.show(function.expr)}", Binding.STATEMENT

    @printed.register(Relational)
    def _relation(self, relation: Relational) -> _Printed:
        left, right = (self.show(side, Binding.SUM) for side in relation.args)
        return f"{left} {relation.rel_op.replace('==', '=')} {right}", Binding.RELATION

    @printed.register(sp.And)
    @printed.register(sp.Or)
    def _connective(self, statement: sp.Basic) -> _Printed:
        parts = (self.show(part, Binding.RELATION) for part in order.ascending(statement) or statement.args)
        return f" {type(statement).__name__.lower()} ".join(parts), Binding.STATEMENT

    @printed.register(sp.Implies)
    def _implication(self, statement: sp.Implies) -> _Printed:
        premise, conclusion = statement.args
        left = self.show(premise, Binding.RELATION if isinstance(premise, sp.Implies) else Binding.STATEMENT)
        return f"{left} implies {self.show(conclusion)}", Binding.STATEMENT

    @printed.register(Forall)
    def _forall(self, statement: Forall) -> _Printed:
        relation, limits = statement.args
        return self._nested("forall", relation, [limits[:1] if limits[1:] == (-sp.oo, sp.oo) else limits])

    @printed.register(NamedFact)
    @printed.register(SmoothAt)
    def _about_function(self, fact: NamedFact | SmoothAt) -> _Printed:
        name = "smooth_at" if isinstance(fact, SmoothAt) else type(fact).__name__
        return self.call(name, bare_function(fact.args[0]), *fact.args[1:])

    @printed.register(Converges)
    def _converges(self, statement: Converges) -> _Printed:
        total, *near = statement.args
        if near and near[0][0] != near[0][1]:
            return self._nested("converges", total, near)
        return self.call("converges", total, *(variable for variable, _ in near))
