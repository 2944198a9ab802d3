"""From the kernel's terms back to sympy, for people to read. Nothing that is proved depends on this."""

from collections.abc import Iterable
from contextlib import suppress
from itertools import chain, count

import sympy
from sympy import Basic, Expr, S, Symbol, Tuple, preorder_traversal
from sympy.core.function import AppliedUndef

from symbolic_pensions.kernel.calculus import evaluated
from symbolic_pensions.kernel.reading import read_term, real_function, real_symbol
from symbolic_pensions.kernel.syntax import Converges, Defined, Forall, substitute
from symbolic_pensions.kernel.terms import (
    All,
    Area,
    AtLeast,
    Binder,
    Branch,
    Convergent,
    Equal,
    Every,
    Floor,
    Given,
    Greater,
    HasLimit,
    Lim,
    Local,
    Near,
    Primitive,
    Prod,
    Rejected,
    Some,
    Tends,
    Total,
    Unequal,
    free,
    lineage,
    negation,
    put,
)

RELATIONS = {Equal: sympy.Eq, Unequal: sympy.Ne, Greater: sympy.Gt, AtLeast: sympy.Ge, Tends: sympy.Eq}
RANGES = {Area: sympy.Integral, Total: sympy.Sum, Prod: sympy.Product}


class Display:
    """Shows terms with the symbols, functions and named quantities of the `sources`."""

    def __init__(self, sources: Iterable[Basic]) -> None:
        self.symbols: dict[Symbol, Symbol] = {}
        self.functions: dict[object, object] = {}
        self.quantities: dict[Defined, None] = {}
        self.locals: dict[Symbol, Symbol] = {}
        self.folded: dict[Symbol, Expr] = {}
        self.enclosing: list[Symbol] = []
        self.limit_names: list[str] = []
        self.bound: list[Symbol] = []
        for source in sources:
            ranges = (part for part in preorder_traversal(source) if type(part) in RANGES.values())
            self.bound += [variable for part in ranges for variable in reversed(part.variables)]
            self.limit_names += sorted(limit.args[1].name for limit in source.atoms(sympy.Limit))
            self.symbols |= {real_symbol(symbol): symbol for symbol in source.free_symbols}
            self.functions |= {real_function(a.func): a.func for a in source.atoms(AppliedUndef)}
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
        shown = self._shown(put(term, self.locals))
        return substitute(shown, {new: old for new, old in self.symbols.items() if new != old})

    def variable(self, like: Symbol, *avoid: Basic) -> Symbol:
        """A name for a bound variable that nothing in sight has."""
        taken = {s.name for s in chain(self.symbols, self.locals.values(), self.enclosing, *map(free, avoid))}
        taken |= {str(function) for function in self.functions}
        own = (variable.name for variable in self.bound if bool(variable.is_integer) == bool(like.is_integer))
        names = chain(own, "kjh" if like.is_integer else "xyuzt", (f"u_{n}" for n in count(1)))
        name = next(name for name in names if name not in taken)
        return Symbol(name, integer=True) if like.is_integer else Symbol(name, real=True)

    def _shown(self, term: Basic) -> Basic:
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
        if isinstance(term, AppliedUndef):
            return self._applied(term, args)
        if isinstance(term, Floor):
            return sympy.floor(*args, evaluate=False)
        return term.func(*args) if args else term

    def _applied(self, term: AppliedUndef, args: list[Expr]) -> Expr:
        function, orders = lineage(term)
        function = self.functions.get(function, function)
        if not any(orders):
            return function(*args)  # type: ignore[operator]
        names = [Symbol(f"xi_{n}", real=True) for n in range(len(args))]
        slope = sympy.Derivative(function(*names), *((s, n) for s, n in zip(names, orders, strict=True) if n))  # type: ignore[operator]
        return substitute(slope, dict(zip(names, args, strict=True)))

    def _binder(self, term: Binder) -> Basic:
        x = self.variable(term.slot, term)
        if (
            isinstance(term, Lim)
            and self.limit_names
            and self.limit_names[0] not in {s.name for s in free(term)}
        ):
            x = Symbol(self.limit_names[0], **x.assumptions0)
        self.enclosing.append(x)
        body, ends = self._shown(term.opened(x)), [self._shown(end) for end in term.ends]
        self.enclosing.pop()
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
                *(quantity.func(p, *quantity.args[1:]) for p in places if not p.has(Binder, S.Infinity)),
            ):
                with suppress(Rejected, ValueError):
                    if {real_symbol(s) for s in named.free_symbols} == free(term) and evaluated(
                        read_term(named, {})
                    ) == term:
                        return named
        return None
