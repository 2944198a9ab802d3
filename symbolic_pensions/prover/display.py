"""From the kernel's terms back to sympy, for people to read. Nothing that is proved depends on this."""

from collections.abc import Iterable
from contextlib import suppress
from itertools import chain, count
from typing import Any

import sympy
from sympy import Basic, Expr, S, Symbol, Tuple, preorder_traversal
from sympy.core.function import AppliedUndef

from symbolic_pensions.kernel.breaks import graded
from symbolic_pensions.kernel.calculus import evaluated
from symbolic_pensions.kernel.declarations import declared_variable
from symbolic_pensions.kernel.reading import Scope, read_term
from symbolic_pensions.kernel.syntax import Converges, Defined, Forall, SmoothAt, as_lambda, substitute
from symbolic_pensions.kernel.terms import (
    All,
    Area,
    Around,
    AtLeast,
    Binder,
    Branch,
    Convergent,
    Equal,
    Every,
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
    mentions,
    negation,
    put,
    subterms,
)
from symbolic_pensions.kernel.values import Abs, Applied, Floor, Local, Rejected, Variable, lineage

RELATIONS = {Equal: sympy.Eq, Unequal: sympy.Ne, Greater: sympy.Gt, AtLeast: sympy.Ge, Tends: sympy.Eq}
RANGES = {Area: sympy.Integral, Total: sympy.Sum, Prod: sympy.Product}


class Display:
    """Shows terms with the symbols, functions and named quantities of the `sources`."""

    def __init__(self, sources: Iterable[Basic]) -> None:
        self.symbols: dict[str, Symbol] = {}
        self.functions: dict[str, Any] = {}
        self.quantities: dict[Defined, None] = {}
        self.locals: dict[Variable, Variable] = {}
        self.folded: dict[Variable, Expr] = {}
        self.enclosing: list[Variable] = []
        self.limit_names: list[str] = []
        self.bound: list[Symbol] = []
        for source in sources:
            ranges = (part for part in preorder_traversal(source) if type(part) in RANGES.values())
            self.bound += [variable for part in ranges for variable in reversed(part.variables)]
            self.limit_names += sorted(limit.args[1].name for limit in source.atoms(sympy.Limit))
            self.symbols |= {symbol.name: symbol for symbol in source.free_symbols}
            self.functions |= {a.name: a.func for a in source.atoms(AppliedUndef)}
            self._collect(source)

    def _collect(self, source: Basic) -> None:
        for quantity in sorted(source.atoms(Defined), key=str):
            if quantity not in self.quantities:
                self.quantities[quantity] = None
                self._collect(quantity.definition)

    def __call__(self, term: Basic) -> Basic:
        term = put(term, self.folded)
        for local in sorted(
            (s for s in free(term) if isinstance(s, Local) and s not in self.locals), key=str
        ):
            self.locals[local] = self.variable(local)
        return self._shown(put(term, self.locals))

    def knows(self, term: Basic) -> bool:
        """It can be written, with no name that the search has made up."""
        names = (s.name for s in free(term) if not isinstance(s, Local))
        twice = any(isinstance(near.body, Near) for near in subterms(term, Near))
        return all(name in self.symbols for name in names) and not twice and not mentions(term, Around)

    def variable(self, like: Variable, *avoid: Basic) -> Variable:
        """A name for a bound variable that nothing in sight has."""
        taken = {s.name for s in chain(self.locals.values(), self.enclosing, *map(free, avoid))}
        taken |= {*self.symbols, *self.functions}
        own = (variable.name for variable in self.bound if bool(variable.is_integer) == like.whole)
        names = chain(own, "kjh" if like.whole else "xyuzt", (f"u_{n}" for n in count(1)))
        name = next(name for name in names if name not in taken)
        return Variable(name, like.whole)

    def _shown(self, term: Basic) -> Basic:
        if isinstance(term, Variable):
            known = self.symbols.get(term.name)
            own = Symbol(term.name, integer=True) if term.whole else Symbol(term.name, real=True)
            return known if known is not None and declared_variable(known) == term else own
        if isinstance(term, AtLeast | Greater) and (grades := list(filter(graded, term.args))):
            unbroken = SmoothAt(as_lambda(self._function(graded(grades[0]))), self._shown(*grades[0].args))
            return unbroken if grades[0] == term.args[0] else sympy.Not(unbroken)
        if isinstance(term, Binder):
            return self._folded(term) or self._binder(term)
        if isinstance(term, Given):
            return sympy.Or(self._shown(negation(term.args[0])), self._shown(term.args[1]))
        args = [self._shown(arg) for arg in term.args]
        if type(term) in RELATIONS:
            if all(side.as_coeff_Mul()[0] < 0 for side in args):
                return RELATIONS[type(term)](-args[1], -args[0], evaluate=False)
            if isinstance(term, Greater | AtLeast) and term.args[0].is_Number:
                return (sympy.Lt if isinstance(term, Greater) else sympy.Le)(*args[::-1], evaluate=False)
            return RELATIONS[type(term)](*args, evaluate=False)
        if isinstance(term, All | Some):
            return (sympy.And if isinstance(term, All) else sympy.Or)(*args)
        if isinstance(term, Convergent | HasLimit):
            return Converges(*args) if isinstance(term, Convergent) else args[0]
        if (
            isinstance(term, Branch)
            and isinstance(term.args[0], AtLeast)
            and {*term.args[1:]} == {*term.args[0].args}
        ):
            return (sympy.Max if term.args[1] == term.args[0].args[0] else sympy.Min)(
                *args[1:], evaluate=False
            )
        if isinstance(term, Branch):
            return sympy.Piecewise((args[1], args[0]), (args[2], True), evaluate=False)
        if isinstance(term, sympy.exp):
            for factor in (f for f in sympy.Mul.make_args(args[0]) if isinstance(f, sympy.log)):
                return factor.args[0] ** (args[0] / factor)
        if isinstance(term, Applied):
            return self._applied(term, args)
        if isinstance(term, Floor | Abs):
            return (sympy.floor if isinstance(term, Floor) else sympy.Abs)(*args, evaluate=False)
        return term.func(*args) if args else term

    def _function(self, function: Any) -> Any:
        return self.functions.get(function.__name__) or sympy.Function(function.__name__, real=True)

    def _applied(self, term: Applied, args: list[Expr]) -> Expr:
        function, orders = lineage(term)
        function = self._function(function)
        if not any(orders):
            return function(*args)
        names = [Symbol(f"xi_{n}", real=True) for n in range(len(args))]
        slope = sympy.Derivative(function(*names), *((s, n) for s, n in zip(names, orders, strict=True) if n))
        return substitute(slope, dict(zip(names, args, strict=True)))

    def _binder(self, term: Binder) -> Basic:
        x = self.variable(term.slot, term)
        if (
            isinstance(term, Lim)
            and self.limit_names
            and self.limit_names[0] not in {s.name for s in free(term)}
        ):
            x = Variable(self.limit_names[0], x.whole)
        self.enclosing.append(x)
        body, ends = self._shown(term.opened(x)), [self._shown(end) for end in term.ends]
        x = self._shown(self.enclosing.pop())
        if isinstance(term, Lim):
            return sympy.Limit(body, x, ends[0], {1: "+", -1: "-", 0: "+-"}[int(ends[1])])
        if isinstance(term, Near):
            if len(body.args) > 1:
                raise Rejected("convergence that is uniform in two variables cannot be written")
            return Converges(body.args[0], Tuple(x, ends[0]))
        if isinstance(term, Primitive):
            top = S.Infinity if any(s.name == "infinity" for s in ends[0].free_symbols) else ends[0]
            kind, limits = (Total, Tuple(x, 0, top - 1)) if x.is_integer else (Area, Tuple(x, 0, top))
        elif isinstance(term, Every):
            return Forall(body, Tuple(x, *ends))
        else:
            kind, limits = term.func, Tuple(x, *ends)
        shown = Expr.__new__(RANGES[kind], body, limits)
        shown.is_commutative = True
        return shown

    def _folded(self, term: Binder) -> Expr | None:
        """The named quantity that is this integral, sum or product, if there is one."""
        for quantity in self.quantities if type(term) in RANGES else ():
            arity = getattr(quantity, "arity", 0)
            places = [*term.ends, term.ends[1] + 1, *sorted(free(term), key=str)] if arity == 1 else []
            for named in (
                quantity,
                *(
                    quantity.func(self._shown(p), *quantity.args[1:])
                    for p in places
                    if not p.has(Binder, S.Infinity)
                ),
            ):
                with suppress(Rejected, ValueError):
                    if {declared_variable(s) for s in named.free_symbols} == free(term) and evaluated(
                        read_term(named, Scope())
                    ) == term:
                        return named
        return None
