"""From a syntax tree to a sympy expression or claim."""

from collections.abc import Callable, Container, Mapping
from dataclasses import dataclass, replace
from decimal import Decimal
from typing import Any
from unicodedata import normalize

import sympy
from sympy import Add, And, Basic, Derivative, Dummy, Expr, Lambda, Mul, Or, Rational, S, Subs, Symbol
from sympy.core.function import AppliedUndef, UndefinedFunction
from sympy.core.relational import Relational

from symbolic_pensions.actuarial.quantity import Quantity
from symbolic_pensions.kernel.facts import about_table, smooth_at
from symbolic_pensions.kernel.syntax import converges, forall
from symbolic_pensions.parser import unevaluated
from symbolic_pensions.parser.functions import FUNCTIONS
from symbolic_pensions.parser.grammar import MAX_LENGTH, Construction, Node
from symbolic_pensions.parser.powers import MAX_EXPONENT, exact_value, excess
from symbolic_pensions.parser.scope import Scope
from symbolic_pensions.parser.statements import PROPERTIES, TABLE_FACTS, quantified_part

MAX_ORDER = 10
# A user may not give a name of their own to these built-ins. The others yield to one that is set or declared.
RESERVED = (
    *("exp", "log", "sqrt", "abs", "min", "max", "integral", "sum", "product"),
    *("diff", "at", "limit", "if", "forall", "converges"),
)
RESERVED_UNLESS_MODELLED = ("ln", "floor", "ceiling", "sin", "cos")  # a model may have a benefit's floor

_ARGUMENT = Dummy("xi", real=True)
_COMPARISONS = {"=": "==", "≠": "!=", "≤": "<=", "≥": ">="}
_SIDES = {"left": "-", "right": "+"}
_TOTALS = {"integral": sympy.Integral, "sum": sympy.Sum, "product": sympy.Product}
_MEANS = (("E",), ("Var",), ("Pr",))
_ORDERS = ("j", "k", "m", "n", "p", "K", "M", "N")  # the letters by which books count derivatives


class Reader:
    """Each kind of node is read by the method of its name, and each built-in by its entry in BUILT_INS."""

    def __init__(self, scope: Scope, built_ins: Mapping[str, "BuiltIn"]) -> None:
        self.scope, self.built_ins = scope, built_ins

    def formula(self, node: Node) -> Basic:
        built = getattr(self, f"_{node.kind}")(node)
        if reason := excess(built):
            raise node.error(reason)
        return built

    def claim(self, node: Node) -> Basic:
        built = self.formula(node)
        if isinstance(built, Expr):
            raise node.error("expected a relation here, such as a = b or a < b")
        return built

    def condition(self, node: Node) -> Basic:
        """The left side of `implies`. The kernel has to negate it, and has no "there exists"."""
        if part := quantified_part(node):
            raise part.error(
                f"{part.name} can come before 'implies' only at the start of a claim; make it a --given"
            )
        return self.claim(node)

    def end(self, node: Node) -> Expr:
        """An expression, or an infinity."""
        built = self.formula(node)
        if not isinstance(built, Expr):
            raise node.error("expected an expression here, not a relation")
        return built

    def expression(self, node: Node) -> Expr:
        built = self.end(node)
        if built in (S.Infinity, S.NegativeInfinity):
            raise node.error(
                "oo can only be the end of a range, the point of a limit or a side of a relation"
            )
        return built

    def variable(self, node: Node) -> Symbol:
        built = self.formula(node)
        if node.kind != "name" or not isinstance(built, Symbol):
            defined = f", and {node.name} has a meaning already" if node.kind == "name" else ""
            raise node.error(f"expected a variable here{defined}")
        return built

    def definition(self, target: Node, value: Node) -> tuple[Any, Basic]:
        """What `name = value` or `name(x) = value` sets, and to what expression or Lambda."""
        if target.kind == "name":
            known = self.scope.used.get(target.name, self.scope.vocabulary.get(target.name))
            if isinstance(known, UndefinedFunction):
                raise target.error(f"{target.name} is a function: write {target.name}(x) = ...")
            return self.variable(target), self.expression(value)
        variables = tuple(map(self.variable, target.parts))
        arbitrary = self.formula(target).func
        if not isinstance(arbitrary, UndefinedFunction):
            raise target.error(f"{target.name} has a meaning already")
        if len(set(variables)) < len(variables):
            raise target.error(f"the arguments of {target.name} must differ")
        return arbitrary, Lambda(variables, self.expression(value))

    def check_declaration(self, node: Node) -> None:
        for part in node.parts:
            if part.kind != "name" or len(node.marks) > 1:
                raise part.error(f"a declaration takes bare names: {node.name}(f, g)")
            meaning = self.scope.used.get(part.name, self.scope.vocabulary.get(part.name))
            if meaning is None:
                raise part.error(f"{part.name} is declared, but not used")
            if not isinstance(meaning, Symbol | UndefinedFunction):
                raise part.error(f"{part.name} has a definition, so it cannot be declared")
            self.scope.mention(part.name)

    def _declaration(self, node: Node) -> Basic:
        raise node.error(f"{node.name} declares names, as a --given of its own")

    def _fact(self, node: Node) -> Basic:
        name, *points = node.parts
        of_table = node.name in TABLE_FACTS
        if name.kind != "name" or len(node.marks) > 1 or len(points) != (0 if of_table else 1):
            usage = f"{node.name}({'l' if of_table else 'f, point'})"
            raise node.error(f"write {usage}, with the function's name alone")
        if isinstance(self.scope.used.get(name.name), Expr):
            raise name.error(f"{name.name} is a number, and {node.name} is about a function")
        function = self.scope.function(replace(name, parts=(name,)))
        if not isinstance(function, UndefinedFunction) or name.name in self.built_ins:
            raise name.error(f"{name.name} has a definition, and {node.name} is about an arbitrary function")
        if of_table:
            return about_table(TABLE_FACTS[node.name], function)
        return smooth_at(function, self.expression(points[0]))

    def _definition(self, node: Node) -> Basic:
        raise node.error("a definition goes in --given")

    def _implication(self, node: Node) -> Basic:
        return unevaluated.implication(self.condition(node.parts[0]), self.claim(node.parts[1]))

    def _either(self, node: Node) -> Basic:
        return unevaluated.connective(Or, [self.claim(part) for part in node.parts])

    def _both(self, node: Node) -> Basic:
        return unevaluated.connective(And, [self.claim(part) for part in node.parts])

    def _relation(self, node: Node) -> Basic:
        signs = [_COMPARISONS.get(mark, mark) for mark in node.marks]
        if len(signs) > 1 and "!=" in signs:
            raise node.error("!= cannot be chained; join the relations with 'and'")
        sides = [self.end(part) for part in node.parts]
        links = zip(sides, sides[1:], signs, strict=False)
        return unevaluated.connective(And, [Relational(*link, evaluate=False) for link in links])

    def _sum(self, node: Node) -> Expr:
        first, *rest = map(self.expression, node.parts)
        signed = zip(node.marks, rest, strict=True)
        return Add(
            first, *(t if sign == "+" else unevaluated.negative(t) for sign, t in signed), evaluate=False
        )

    def _product(self, node: Node) -> Expr:
        factors = list(Mul.make_args(self.expression(node.parts[0])))
        for sign, part in zip(node.marks, node.parts[1:], strict=True):
            factor = self.expression(part)
            if sign == "*":
                factors.append(factor)
            elif exact_value(factor) == 0:
                raise part.error("division by zero")
            elif factor.is_Integer and len(factors) == 1 and factors[0].is_Integer:
                factors = [factors[0] / factor]
            else:
                factors = [*(factors if factors != [1] else []), unevaluated.power(factor, S.NegativeOne)]
        return Mul(*factors, evaluate=False)

    def _signed(self, node: Node) -> Expr:
        operand = self.end(node.parts[0])
        return operand if node.marks == ("+",) else unevaluated.negative(operand)

    def _power(self, node: Node) -> Expr:
        return _raised(node, *map(self.expression, node.parts))

    def _superscript(self, node: Node) -> Expr:
        exponent = int(normalize("NFKC", node.marks[0]).replace("−", "-"))
        return _raised(node, self.expression(node.parts[0]), Rational(exponent))

    def _number(self, node: Node) -> Expr:
        digits, *percent = node.marks
        if abs(int(digits.lower().partition("e")[2] or 0)) > MAX_EXPONENT:
            raise node.error(f"the exponent is larger than {MAX_EXPONENT}")
        return Rational(*Decimal(digits).as_integer_ratio()) / (100 if percent else 1)

    def _name(self, node: Node) -> Expr:
        if node.name == "oo":
            return S.Infinity
        if node.name in (*RESERVED, *RESERVED_UNLESS_MODELLED) and node.name not in self.scope.vocabulary:
            raise node.error(f"{node.name} is built in: write {BUILT_INS[node.name].usage(node.name)}")
        return self.scope.value(node)

    def _call(self, node: Node) -> Basic:
        order = len("".join(node.marks[1:]))
        if node.name in PROPERTIES:
            return self._declaration(node)
        if node.name == "oo":
            raise node.error("oo is not a function")
        if built_in := self.built_ins.get(node.name):
            if order or len(node.parts) not in built_in.counts:
                other_base = ", or log(x)/log(b) for the base b" * (node.name == "log" and not order)
                raise node.error(f"write {built_in.usage(node.name)}{other_base}")
            return built_in.read(self, node)
        read = self.claim if node.name == "Pr" and self.scope.on_demand(node) else self.expression
        function, arguments = self.scope.function(node), list(map(read, node.parts))
        if order > MAX_ORDER or (order and len(arguments) > 1):
            raise node.error(f"primes need a function of one argument, and an order of at most {MAX_ORDER}")
        if not order:
            return function(*arguments)
        point, applied = arguments[0], function(_ARGUMENT)
        if isinstance(point, Symbol) and not point.is_integer and point not in applied.free_symbols:
            return Derivative(function(point), (point, order))
        return unevaluated.At(Derivative(applied, (_ARGUMENT, order)), _ARGUMENT, point)

    def _construction(self, node: Construction) -> Basic:
        return self.scope.adopt(self._constructed(node))

    def _constructed(self, node: Node) -> Any:
        """A formula, or a status such as two joint lives, which is not one."""
        if not isinstance(node, Construction):
            return self.formula(node)
        values = [self._constructed(part) for part in node.parts]
        count = len(values) - len(node.keywords)
        keywords = dict([*zip(node.keywords, values[count:], strict=True), *node.options])
        try:
            return node.function(*values[:count], **keywords)
        except (ValueError, TypeError) as error:
            raise node.error(str(error)) from None

    def _changed(self, node: Node) -> Expr:
        target, *changes = node.parts
        named = self.formula(target)
        if not isinstance(named, Quantity):
            raise target.error(f"only a model's quantity takes [...], and {target.name} is not one")
        values = {str(parameter): value for parameter, value in _hidden(named)}
        for name, value in (change.parts for change in changes):
            if name.name not in values:
                raise name.error(
                    f"{target.name} depends on {', '.join(values) or 'nothing'}, not on {name.name}"
                )
            values[name.name] = self.definition(name, value)[1]
        return named.func(*named.shown, *values.values())

    def _elementary(self, node: Node) -> Expr:
        arguments = [self.expression(part) for part in node.parts]
        if node.name == "mod" and exact_value(arguments[1]) == 0:
            raise node.parts[1].error("division by zero")
        return FUNCTIONS[node.name][0](*arguments)

    def _factorial(self, node: Node) -> Expr:
        return sympy.factorial(self.expression(node.parts[0]), evaluate=False)

    def _extreme(self, node: Node) -> Expr:
        return (sympy.Min if node.name == "min" else sympy.Max)(
            *map(self.expression, node.parts), evaluate=False
        )

    def _total(self, node: Node) -> Expr:
        term, variable = self.expression(node.parts[0]), self.variable(node.parts[1])
        if node.name != "integral" and variable.name not in _inside_a_mean(node.parts[0]):
            # In sum(v^i, i, 0, n), the i of v = 1/(1 + i) is not meant to run.
            for named in sorted(term.atoms(Quantity), key=str):
                if any(str(old) == str(new) == variable.name for old, new in _hidden(named)):
                    raise node.parts[1].error(
                        f"{named.func.__name__} depends on {variable}; choose another index"
                    )
        return unevaluated.total(_TOTALS[node.name], term, variable, *map(self.end, node.parts[2:]))

    def _diff(self, node: Node) -> Expr:
        body, orders = self.expression(node.parts[0]), [(self.variable(node.parts[1]), 1)]
        for previous, part in zip(node.parts[1:], node.parts[2:], strict=False):
            if previous.kind == "number":
                orders.append((self.variable(part), 1))
            elif part.kind != "number":
                orders.append((self._further_variable(part, body, orders[-1][0]), 1))
            elif (order := self.expression(part)).is_Integer and order > 0:
                orders[-1] = (orders[-1][0], order)
            else:
                raise part.error("the order of a derivative is a whole number from 1")
        if sum(order for _, order in orders) > MAX_ORDER:
            raise node.error(f"the order of a derivative is at most {MAX_ORDER}")
        for variable in (variable for variable, _ in orders if variable not in body.free_symbols):
            self.scope.notes.append(
                f"what diff is applied to does not depend on {variable}, so its derivative is 0; "
                f"a function is written f({variable})."
            )
        return Derivative(body, *orders)

    def _further_variable(self, node: Node, body: Expr, previous: Symbol) -> Symbol:
        """The y of diff(f, x, y), if it cannot be meant as an order, as the n of diff(x^n, x, n) may."""
        variable = self.expression(node)
        if isinstance(variable, Symbol) and variable in body.free_symbols and not variable.is_integer:
            calls = body.atoms(AppliedUndef, Quantity)
            is_argument = any(variable in getattr(call, "shown", call.args) for call in calls)
            if is_argument or variable == previous or variable.name not in _ORDERS:
                return variable
        mixed = f"; for a mixed derivative, write diff(diff(..., {previous}), {variable})"
        raise node.error("the order of a derivative must be a number" + mixed * isinstance(variable, Symbol))

    def _at(self, node: Node) -> Expr:
        body, variable = self.expression(node.parts[0]), self.variable(node.parts[1])
        # sympy merges the two into one Subs, which no longer says which point goes in first.
        if isinstance(body, Subs) and (variable in body.variables or body.point.has(variable)):
            raise node.error(f"put the value of {variable} straight into the inner point")
        return unevaluated.At(body, variable, self.expression(node.parts[2]))

    def _limit(self, node: Node) -> Expr:
        body, variable, point = (
            self.expression(node.parts[0]),
            self.variable(node.parts[1]),
            self.end(node.parts[2]),
        )
        if point.has(variable):
            raise node.parts[2].error(f"the point of a limit cannot depend on {variable}")
        direction = "+-"
        for side in node.parts[3:]:
            if side.kind != "name" or side.name not in _SIDES:
                raise side.error("the side of a limit is left or right")
            direction = _SIDES[side.name]
        return sympy.Limit(body, variable, point, direction)

    def _if(self, node: Node) -> Expr:
        pairs = zip(node.parts[::2], node.parts[1::2], strict=False)
        cases = [(self.expression(value), self.claim(condition)) for condition, value in pairs]
        otherwise = [(self.expression(node.parts[-1]), S.true)] if len(node.parts) % 2 else []
        return unevaluated.piecewise([*cases, *otherwise])

    def _forall(self, node: Node) -> Basic:
        relation, variable, *ends = node.parts
        lower, upper = map(self.end, ends) if ends else (S.NegativeInfinity, S.Infinity)
        return forall(self.claim(relation), (self.variable(variable), lower, upper))

    def _converges(self, node: Node) -> Basic:
        total, near = self.expression(node.parts[0]), None
        if len(node.parts) > 1:
            near = (self.variable(node.parts[1]), self.end(node.parts[-1]))
        try:
            return converges(total, near)
        except TypeError:
            raise node.parts[0].error("converges needs an integral or a sum") from None


def _raised(node: Node, base: Expr, exponent: Expr) -> Expr:
    if exact_value(base) == 0 and (exact_value(exponent) or 0) < 0:
        raise node.error("division by zero")
    return unevaluated.power(base, exponent)


def _inside_a_mean(term: Node) -> set[str]:
    """The k of Pr(K(x) = k) was typed, though the quantity has no argument for it."""
    means = (
        part
        for part in term.walk()
        if part.kind == "construction" or (part.marks in _MEANS and len(part.parts) == 1)
    )
    return {part.name for mean in means for part in mean.walk() if part.kind == "name"}


def _hidden(named: Quantity) -> list[tuple[Any, Basic]]:
    """The parameters that the notation does not show, with their values."""
    return list(zip(named.parameters, named.args, strict=True))[named.arity :]


@dataclass(frozen=True)
class BuiltIn:
    read: Callable[[Reader, Node], Basic]
    arguments: str
    counts: Container[int]

    def usage(self, name: str) -> str:
        return f"{name}({self.arguments})"


_TWO_OR_MORE = range(2, MAX_LENGTH)
BUILT_INS = {
    **{
        name: BuiltIn(Reader._elementary, arguments, [arguments.count(",") + 1])
        for name, (_, arguments) in FUNCTIONS.items()
    },
    **dict.fromkeys(("min", "max"), BuiltIn(Reader._extreme, "a, b, ...", _TWO_OR_MORE)),
    **dict.fromkeys(_TOTALS, BuiltIn(Reader._total, "term, variable, lower, upper", [4])),
    "power": BuiltIn(Reader._power, "base, exponent", [2]),
    "diff": BuiltIn(Reader._diff, "expression, variable[, order]", _TWO_OR_MORE),
    "at": BuiltIn(Reader._at, "expression, variable, point", [3]),
    "limit": BuiltIn(Reader._limit, "expression, variable, point[, left or right]", [3, 4]),
    "if": BuiltIn(Reader._if, "condition, value, otherwise", _TWO_OR_MORE),
    "forall": BuiltIn(Reader._forall, "relation, variable[, lower, upper]", [2, 4]),
    "converges": BuiltIn(Reader._converges, "integral or sum[, variable[, point]]", [1, 2, 3]),
}
