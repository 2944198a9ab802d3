"""Any sympy expression as LaTeX, in actuarial notation."""

import re
from collections.abc import Sequence
from functools import singledispatchmethod
from typing import Any

import sympy as sp
from sympy.core.function import AppliedUndef
from sympy.core.relational import Relational
from sympy.printing.latex import LatexPrinter

from symbolic_pensions.kernel.facts import ConstantForce, UniformDeaths
from symbolic_pensions.kernel.syntax import Converges, Forall, NamedFact, SmoothAt
from symbolic_pensions.render import order
from symbolic_pensions.render.layout import Binding, Layout, Piece, Style, is_tall, notated
from symbolic_pensions.render.notated import NotatedQuantity
from symbolic_pensions.render.notation import name_latex, plain_form, width
from symbolic_pensions.render.scope import Scope, at_own_arguments, bare_function, primed, variables_for

RELATIONS = {"==": "=", "=": "=", "!=": r"\ne", "<": "<", "<=": r"\le", ">": ">", ">=": r"\ge"}
_WIDEST_EXPONENT = 44
_TABLE_FACTS = {UniformDeaths: "has uniform deaths", ConstantForce: "has a constant force"}
_FENCES = {
    sp.Abs: (r"\lvert", r"\rvert"),
    sp.floor: (r"\lfloor", r"\rfloor"),
    sp.ceiling: (r"\lceil", r"\rceil"),
}


def latex(expr: Any, plain: bool = False) -> str:
    """`expr` as LaTeX. With `plain`, in forms that need no package and that KaTeX and MathJax parse."""
    tex = styled(expr, "free")
    return plain_form(tex) if plain else tex


def styled(expr: Any, style: Style) -> str:
    if isinstance(expr, str):
        raise TypeError(f"latex needs a sympy expression, not the text {expr!r}")
    expr = sp.sympify(expr) if isinstance(expr, int | float) else at_own_arguments(expr)
    return _Printer(expr, style).piece(expr).tex.strip()


def _spell(symbol: sp.Symbol) -> str:
    # A variable named e must not pass for the base of the exponential.
    return getattr(symbol, "notation", None) or (
        r"\mathsf{e}" if symbol.name == "e" else name_latex(symbol.name)
    )


class _Printer:
    def __init__(self, expr: Any, style: Style) -> None:
        self.scope = Scope(expr, _spell, shadowing=False)
        self.layout = Layout(style)

    def inner(self, expr: Any, least: Binding = Binding.STATEMENT, rigid: bool = False) -> str:
        with self.layout.inside(rigid):
            piece = self.piece(expr)
        return self.layout.held(piece, least)

    def script(self, expr: Any) -> str:
        with self.layout.inside(small=True):
            return self.piece(expr).tex

    @singledispatchmethod
    def piece(self, expr: Any) -> Piece:
        with self.layout.inside(rigid=True):
            tex = _SympysOwn(self, expr).doprint(expr)
        if isinstance(expr, sp.logic.boolalg.BooleanFunction):
            return Piece(tex, Binding.STATEMENT)
        return Piece(self.layout.fitted(tex), min(notated(tex).binding, Binding.SCRIPTED))

    # Names

    @piece.register(sp.Symbol)
    def _symbol(self, symbol: sp.Symbol) -> Piece:
        return notated(_spell(self.scope.shown(symbol)))

    @piece.register(sp.Number)
    def _number(self, number: sp.Number) -> Piece:
        if order.is_negative(number):
            return Piece("-" + self.piece(-number).tex, Binding.SUM)
        if digits := order.decimal(number):
            mantissa, _, power = digits.partition("e")
            return Piece(rf"{mantissa} \times 10^{{{power}}}", Binding.OPEN) if power else notated(digits)
        if number.is_Rational and number.q > 1:
            return self._fraction(order.Ratio([sp.S(number.p)], [sp.S(number.q)]))
        return Piece(self.layout.fitted(sp.latex(number)), Binding.ATOM)

    @piece.register(sp.NumberSymbol)
    def _constant(self, constant: sp.Expr) -> Piece:
        return Piece(r"\mathrm{\pi}" if constant is sp.pi else sp.latex(constant), Binding.ATOM)

    @piece.register(AppliedUndef)
    def _function(self, applied: AppliedUndef) -> Piece:
        return self._applied(_notation_of(applied), applied.args)

    @piece.register(NotatedQuantity)
    def _quantity(self, quantity: NotatedQuantity) -> Piece:
        notation = _notation_of(quantity)
        piece = self._applied(notation, quantity.shown, append_unused="#" not in notation)
        if (number := self.scope.namesake(quantity, _notation_of)) > 1:
            is_letter = re.fullmatch(r"\\?[A-Za-z]+", piece.tex)
            marked = piece.tex if is_letter else self.layout.fenced(piece.tex, r"\langle", r"\rangle")
            piece = Piece(f"{marked.strip()}_{{{number}}}", Binding.SCRIPTED)
        arguments = enumerate(zip(quantity.parameters, quantity.shown, strict=False), 1)
        unseen = {old: new for n, (old, new) in arguments if "#" in notation and f"#{n}" not in notation}
        changes = {old: new for old, new in unseen.items() if old != self.scope.shown(new)}
        changes |= self.scope.changed(quantity)
        if not changes:
            return piece
        with self.layout.inside():
            listed = self.layout.listed([self._change(*change) for change in changes.items()], r",\ ", 300)
        tex = self.layout.held(piece, Binding.SCRIPTED) + self.layout.fenced(listed, r"\lbrack", r"\rbrack")
        return Piece(tex.strip(), Binding.SCRIPTED)

    def _change(self, parameter: Any, value: sp.Basic) -> str:
        if not isinstance(value, sp.Lambda):
            return f"{_spell(parameter)} = {self.inner(value)}"
        with self.scope.binding(*value.variables):
            return f"{self.inner(parameter(*value.variables))} = {self.inner(value.expr)}"

    def _applied(self, notation: str, arguments: Sequence[sp.Expr], append_unused: bool = True) -> Piece:
        binding = notated(re.sub(r"#\d", "x", notation)).binding
        tex = re.sub(r"#(\d)", lambda field: self._field(field, arguments), notation)
        tex = "{}" + tex if tex.startswith(("^", "_")) else tex
        unused = [argument for n, argument in enumerate(arguments, 1) if f"#{n}" not in notation]
        if unused and append_unused:
            return Piece(
                self.layout.held(Piece(tex, binding), Binding.SCRIPTED) + self._call(unused), Binding.ATOM
            )
        return Piece(tex if r"\penalty" in tex else self.layout.fitted(tex), binding)

    def _field(self, field: re.Match[str], arguments: Sequence[sp.Expr]) -> str:
        """An argument in its place in a notation, bracketed only if its neighbours there call for it."""
        if not 1 <= int(field[1]) <= len(arguments):
            raise ValueError(f"the notation {field.string} needs an argument {field[0]}")
        before, after = field.string[: field.start()].rstrip(), field.string[field.end() :].lstrip()
        bare_script = before.endswith(("^", "_"))
        in_group = before.count("{") > before.count("}") or before.count("[") > before.count("]")
        with self.layout.inside(small=bare_script or in_group):
            piece = self.piece(arguments[int(field[1]) - 1])
            opens = re.search(r"(^|[{(\[,;:|=]|\\[ ,;!]|\\mid)$", before) or (
                before.endswith("+") and not piece.tex.startswith("-")
            )
            closes = re.match(r"$|[})\],;:|+=-]|\\(right|mid|vert|[ ,;!]\s*[|}\]])", after)
            if bare_script or (opens and closes):
                tex = piece.tex
            else:
                tex = self.layout.held(
                    piece, Binding.ATOM if after.startswith(("^", "_", "'")) else Binding.PRODUCT
                )
        if bare_script or (in_group and "]" in tex):
            return f"{{{tex}}}"
        return " " * bool(re.search(r"\\[A-Za-z]+$", before)) + tex + " " * after[:1].isalpha()

    def _call(self, arguments: Sequence[Any]) -> str:
        with self.layout.inside():
            listed = self.layout.listed([self.inner(argument) for argument in arguments], ", ", 300)
        return self.layout.fenced(listed)

    # Arithmetic

    @piece.register(sp.Add)
    def _add(self, total: sp.Add) -> Piece:
        if ratio := order.over_one_bar(total):
            return self._fraction(ratio)
        first, *others = order.terms(total)
        rest = [
            ("-" if order.is_negative(term) else "+", self._term(order.without_sign(term))) for term in others
        ]
        return Piece(self.layout.joined(self.piece(first).tex, rest, cost=100), Binding.SUM)

    def _term(self, term: sp.Expr) -> str:
        return (
            self.inner(term, Binding.OPEN)
            if term.is_Add
            else self.layout.held(self.piece(term), Binding.OPEN)
        )

    @piece.register(sp.Mul)
    def _mul(self, product: sp.Expr) -> Piece:
        if order.is_negative(product):
            return Piece("-" + self._term(order.without_sign(product)), Binding.SUM)
        runs = order.ratios(product, self.layout.stacks)
        return self.layout.product(
            [self._fraction(run) if run.below else self._run(run.above) for run in runs]
        )

    def _run(self, factors: Sequence[sp.Expr]) -> Piece:
        with self.layout.inside():
            pieces = [self.piece(factor) for factor in factors]
        return self.layout.product(pieces)

    def _fraction(self, ratio: order.Ratio) -> Piece:
        if self.layout.stacks:
            with self.layout.inside(rigid=True):
                tex = rf"\frac{{{self._run(ratio.above).tex}}}{{{self._run(ratio.below).tex}}}"
            if not self.layout.too_wide(tex):
                return Piece(self.layout.fitted(tex), Binding.SCRIPTED)
        return self.layout.slashed(self._run(ratio.above), self._run(ratio.below))

    @piece.register(sp.Pow)
    def _power(self, power: sp.Pow) -> Piece:
        base, exponent = order.base(power.base), power.exp
        if exponent.is_Rational and exponent.is_negative:
            return self._fraction(order.ratios(power, stacked=False)[0])
        if exponent is sp.S.Half:
            root = rf"\sqrt{{{self.inner(base, rigid=True)}}}"
            if not self.layout.too_wide(root):
                return Piece(self.layout.fitted(root), Binding.SCRIPTED)
        above = f"^{{{self.script(order.exponent(exponent))}}}"
        if width(above) < _WIDEST_EXPONENT / 2:
            return Piece(self.inner(base, Binding.ATOM) + above, Binding.SCRIPTED)
        return Piece(self.layout.fitted(self.inner(base, Binding.ATOM, rigid=True) + above), Binding.SCRIPTED)

    @piece.register(sp.exp)
    def _exp(self, power: sp.exp) -> Piece:
        exponent = order.exponent(power.args[0])
        above = self.script(exponent)
        if not is_tall(above) and width(above) < _WIDEST_EXPONENT:
            return Piece(f"e^{{{above}}}", Binding.SCRIPTED)
        return Piece(r"\exp" + self._call([exponent]), Binding.SCRIPTED)

    @piece.register(sp.log)
    @piece.register(sp.Min)
    @piece.register(sp.Max)
    def _named(self, applied: sp.Expr) -> Piece:
        return Piece(f"\\{type(applied).__name__.lower()}{self._call(applied.args)}", Binding.SCRIPTED)

    @piece.register(sp.Abs)
    @piece.register(sp.floor)
    @piece.register(sp.ceiling)
    def _fence(self, applied: sp.Expr) -> Piece:
        return Piece(self.layout.fenced(self.inner(applied.args[0]), *_FENCES[type(applied)]), Binding.ATOM)

    @piece.register(sp.Mod)
    def _remainder(self, remainder: sp.Mod) -> Piece:
        """Always in brackets, as readers disagree on how tightly mod binds."""
        value, period = (self.inner(side, Binding.SCRIPTED) for side in remainder.args)
        return Piece(self.layout.fenced(rf"{value} \bmod {period}"), Binding.ATOM)

    @piece.register(sp.Piecewise)
    def _cases(self, cases: sp.Piecewise) -> Piece:
        rows = [
            self.inner(value, rigid=True)
            + (
                r" & \text{otherwise}"
                if when is sp.true
                else rf" & \text{{if }} {self.inner(when, rigid=True)}"
            )
            for value, when in cases.args
        ]
        # The empty group keeps a row that starts with a bracket from being read as an option.
        tex = r"\begin{cases} " + r" \\{} ".join(rows) + r" \end{cases}"
        if not self.layout.too_wide(tex):
            return Piece(self.layout.fitted(tex), Binding.OPEN)
        rows = [
            self.layout.qualified(self.inner(value), "otherwise")
            if when is sp.true
            else self.layout.qualified(self.inner(value), "if", self.inner(when))
            for value, when in cases.args
        ]
        return Piece(self.layout.fenced(self.layout.listed(rows, r";\ "), r"\{", r"\}"), Binding.ATOM)

    # Calculus

    @piece.register(sp.Integral)
    @piece.register(sp.Sum)
    @piece.register(sp.Product)
    def _total(self, total: sp.Expr) -> Piece:
        return self._ranged(total, list(total.limits))

    def _ranged(self, total: sp.Expr, limits: list[sp.Tuple]) -> Piece:
        """sympy merges nested integrals and sums into one, with the outermost range last."""
        variable, *ends = limits.pop()
        lower, upper = ["", "", *map(self.script, ends)][-2:]
        with self.scope.binding(*([variable] if ends else [])):
            name = self.script(variable)
            with self.layout.inside():
                piece = self._ranged(total, limits) if limits else self.piece(total.function)
        body = self.layout.held(piece, Binding.OPEN)
        if isinstance(total, sp.Integral):
            sign = r"\int" + (f"_{{{lower}}}" if lower else "") + (f"^{{{upper}}}" if upper else "")
            return Piece(rf"{sign} {body}\,d{name}", Binding.PRODUCT)
        sign = r"\sum" if isinstance(total, sp.Sum) else r"\prod"
        return Piece(f"{sign}_{{{name}={lower}}}^{{{upper}}} {body}", Binding.OPEN)

    @piece.register(sp.Limit)
    def _limit(self, limit: sp.Limit) -> Piece:
        body, variable, point, direction = limit.args
        arrow = {"+": r"\downarrow", "-": r"\uparrow"}.get(str(direction), r"\to")
        approach = (r"\to" if point.is_infinite else arrow) + " " + self.script(point)
        with self.scope.binding(variable):
            tex = rf"\lim_{{{self.script(variable)} {approach}}} {self.inner(body, Binding.OPEN)}"
        return Piece(tex, Binding.OPEN)

    @piece.register(sp.Derivative)
    def _derivative(self, derivative: sp.Derivative) -> Piece:
        if piece := self._primed(derivative):
            return piece
        body, counts = derivative.expr, derivative.variable_count
        several = len(counts) > 1 or len(body.shown if isinstance(body, NotatedQuantity) else body.args) > 1
        d = (
            r"\partial "
            if several and (len(counts) > 1 or isinstance(body, AppliedUndef | NotatedQuantity))
            else "d"
        )

        def raised(tex: str, count: sp.Expr) -> str:
            return tex if count == 1 else f"{tex}^{{{self.script(count)}}}"

        below = r"\,".join(
            raised(d + self.inner(v, Binding.ATOM, rigid=True), n) for v, n in reversed(counts)
        )
        sign = rf"\frac{{{raised(d.strip(), derivative.derivative_count)}}}{{{below}}}"
        operand = self.inner(body, Binding.OPEN if isinstance(body, order.OPERATORS) else Binding.SCRIPTED)
        return Piece(rf"{sign}\,{operand}", Binding.OPEN)

    def _primed(self, expr: sp.Expr) -> Piece | None:
        """h'(t + r - x), where the notation has room for a prime."""
        if not (found := primed(expr)):
            return None
        applied, count, point = found
        # At a bare variable the actuary writes d/dx l_x, so a subscript takes a prime only at other points.
        tail = r"\(#1\)|" + (r"_\{#1\}|_#1" if isinstance(expr, sp.Subs) else "")
        notation = _notation_of(applied)
        match = re.fullmatch(rf"([^#^']+?)({tail}|)", notation)
        if not match or "actsymb" in notation or (match[2].startswith("_") and "_" in match[1]):
            return None
        return self._applied(match[1] + "'" * count + match[2], [point])

    @piece.register(sp.Subs)
    def _subs(self, subs: sp.Subs) -> Piece:
        if piece := self._primed(subs):
            return piece
        points = [self.script(point) for point in subs.point]
        with self.scope.binding(*subs.variables):
            where = ",\\,".join(f"{self.script(v)}={p}" for v, p in zip(subs.variables, points, strict=True))
            body = self.layout.fenced(self.inner(subs.expr), "[", "]")
        return Piece(f"{body}_{{{where}}}", Binding.SCRIPTED)

    @piece.register(sp.Lambda)
    def _lambda(self, function: sp.Lambda) -> Piece:
        with self.scope.binding(*function.variables):
            head = (
                self.inner(function.variables[0])
                if len(function.variables) == 1
                else self._call(function.variables)
            )
            return Piece(rf"{head} \mapsto {self.inner(function.expr)}", Binding.RELATION)

    # Statements

    @piece.register(Relational)
    def _relation(self, relation: Relational) -> Piece:
        return self._related(relation.lhs, [(relation.rel_op, relation.rhs)])

    def _related(self, first: sp.Basic, rest: Sequence[tuple[str, sp.Basic]]) -> Piece:
        def side(expr: sp.Basic) -> str:
            return self.layout.held(self.piece(expr), Binding.SUM)

        tex = self.layout.joined(side(first), [(RELATIONS[sign], side(expr)) for sign, expr in rest], cost=30)
        return Piece(tex, Binding.RELATION)

    @piece.register(sp.And)
    @piece.register(sp.Or)
    def _connective(self, statement: sp.Basic) -> Piece:
        if run := order.ascending(statement):
            return self._related(run[0].lts, [("<" if "=" not in r.rel_op else "<=", r.gts) for r in run])
        word = "and" if isinstance(statement, sp.And) else "or"
        parts = [self.layout.held(self.piece(part), Binding.RELATION) for part in statement.args]
        space = self.layout.word_space
        return Piece(self.layout.listed(parts, rf"{space}\text{{{word}}}{space}"), Binding.STATEMENT)

    @piece.register(sp.Implies)
    def _implication(self, statement: sp.Implies) -> Piece:
        sides = [
            self.layout.held(
                self.piece(side), Binding.STATEMENT if isinstance(side, sp.And | sp.Or) else Binding.RELATION
            )
            for side in statement.args
        ]
        return Piece(self.layout.listed(sides, r" \Rightarrow "), Binding.STATEMENT)

    @piece.register(Forall)
    def _forall(self, statement: Forall) -> Piece:
        body, *ranges = self._quantified(statement)
        ranges_tex = self.layout.listed(ranges, r",\ ")
        return Piece(self.layout.qualified(body, "for", ranges_tex), Binding.STATEMENT)

    def _quantified(self, statement: sp.Basic) -> list[str]:
        """The relation, then its ranges from the outermost in."""
        if not isinstance(statement, Forall):
            return [self.piece(statement).tex]
        relation, (variable, lower, upper) = statement.args
        low, high = self.inner(lower), self.inner(upper)
        relation, above, below = _open_ends(relation, variable, lower, upper)
        with self.scope.binding(variable):
            name = self.inner(variable)
            body, *ranges = self._quantified(relation)
        whole = r"\text{whole } " if variable.is_integer else ""
        if lower is -sp.oo:
            span = rf"\text{{all }} {whole}{name}" if upper is sp.oo else rf"{whole}{name} \le {high}"
        elif upper is sp.oo:
            span = rf"{whole}{name} \ge {low}"
        else:
            span = rf"{name} = {low}, \dots, {high}" if whole else f"{low} {above} {name} {below} {high}"
        return [body, span, *ranges]

    @piece.register(NamedFact)
    def _about_table(self, fact: NamedFact) -> Piece:
        table = self.inner(at_own_arguments(bare_function(fact.args[0])), Binding.SUM)
        tex = self.layout.qualified(table, _TABLE_FACTS[type(fact)])
        return Piece(self.layout.qualified(tex, "between whole ages"), Binding.STATEMENT)

    @piece.register(SmoothAt)
    def _smooth_at(self, fact: SmoothAt) -> Piece:
        function, point = bare_function(fact.args[0]), self.inner(fact.args[1])
        if not isinstance(function, sp.Lambda):
            (variable,) = variables_for(function, 1, {symbol.name for symbol in fact.free_symbols})
            function = sp.Lambda(variable, function(variable))
        with self.scope.binding(*function.variables):
            body, where = self.inner(function.expr), f"{self.inner(function.variables[0])} = {point}"
        return Piece(self.layout.qualified(body, "is smooth at", where), Binding.STATEMENT)

    @piece.register(Converges)
    def _converges(self, statement: Converges) -> Piece:
        if len(statement.args) == 1:
            return Piece(
                self.layout.qualified(self.piece(statement.args[0]).tex, "converges"), Binding.STATEMENT
            )
        total, (variable, point) = statement.args
        near = self.inner(point)
        with self.scope.binding(*([] if variable == point else [variable])):
            near = near if variable == point else f"{self.inner(variable)} = {near}"
            tex = self.layout.qualified(self.piece(total).tex, "converges uniformly near", near)
        return Piece(tex, Binding.STATEMENT)


def _open_ends(
    relation: sp.Basic, variable: sp.Symbol, lower: sp.Expr, upper: sp.Expr
) -> tuple[Any, str, str]:
    """The relation and the signs at the two ends of its range. A guard such as a < x opens an end."""
    ends = [(lower, variable), (variable, upper)]
    if isinstance(relation, sp.Implies) and lower.is_finite and upper.is_finite and not variable.is_integer:
        guards = sp.And.make_args(relation.args[0])
        strict = {(guard.lts, guard.gts) if isinstance(guard, sp.Lt | sp.Gt) else None for guard in guards}
        if strict <= set(ends):
            above, below = ("<" if end in strict else r"\le" for end in ends)
            return relation.args[1], above, below
    return relation, r"\le", r"\le"


def _notation_of(applied: sp.Expr) -> str:
    return getattr(type(applied), "notation", None) or name_latex(type(applied).__name__)


class _SympysOwn(LatexPrinter):
    """sympy's form for one node that we have no form for. Its arguments come back to us."""

    def __init__(self, ours: _Printer, node: Any) -> None:
        super().__init__({"imaginary_unit": "ri"})
        self._ours, self._node = ours, node

    def _print(self, expr: Any, **settings: Any) -> Any:
        if expr is self._node or settings or not isinstance(expr, sp.Basic):
            return super()._print(expr, **settings)
        return self._ours.piece(expr).tex
