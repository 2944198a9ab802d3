"""A working form as a ratio of polynomials. Each power, logarithm, function value and total is a variable."""

from collections import defaultdict
from collections.abc import Sequence

from sympy import Add, Dummy, Expr, Mul, S, Symbol, cancel, default_sort_key, exp, expand

from symbolic_pensions.deriver.terms import LARGEST_PLAIN_POWER, Log, Tail, logarithm

_NEAR = 12  # two sums whose ranges differ by this many terms or fewer share a variable


class Atoms:
    """Related atoms share a variable: with P for v^n, v^(2*n + 1) is v*P^2.

    `terms` are the exponents to prefer: with 30 among them, v^31 is v times a variable.
    """

    def __init__(self, terms: Sequence[Expr] = ()) -> None:
        self._terms = terms
        self.meanings: dict[Symbol, Expr] = {}
        self._variables: dict[Expr, Symbol] = {}
        self._multiples: dict[Expr, list[Expr]] = defaultdict(list)  # of each exponent, those with a variable

    def ratio(self, expr: Expr) -> Expr:
        terms = {term for power in expr.atoms(exp) for term in _terms_of(power)}
        for term in sorted(terms, key=lambda term: (abs(term.as_coeff_Mul()[0]), default_sort_key(term))):
            self._power(term)  # the least first, so that the others can be powers of it
        return self._ratio(expr)

    def _ratio(self, expr: Expr) -> Expr:
        if expr.is_Rational or expr.is_Symbol:
            return expr
        if expr.is_Add or expr.is_Mul:
            return expr.func(*map(self._ratio, expr.args))
        if expr.is_Pow and expr.exp.is_Integer:
            if abs(expr.exp) <= LARGEST_PLAIN_POWER:
                return self._ratio(expr.base) ** expr.exp
            return self._ratio(exp(expr.exp * logarithm(expr.base)))
        if isinstance(expr, exp) or expr is S.Exp1:
            return Mul(*map(self._power, _terms_of(expr)))
        if isinstance(expr, Log) and (parts := logarithm(expr.args[0])) != expr:
            return self._ratio(parts)
        return self._tail(expr) if isinstance(expr, Tail) and expr.whole else self._variable(expr)

    def meaning(self, ratio: Expr) -> Expr:
        """Back to the working form."""
        return ratio.xreplace(self.meanings)

    def of_kind(self, ratio: Expr, kind: type | tuple[type, ...]) -> list[Symbol]:
        """The variables of `ratio` whose atoms hold something of this kind."""
        present, kinds = ratio.free_symbols, kind if isinstance(kind, tuple) else (kind,)
        return [name for name, atom in self.meanings.items() if name in present and atom.has(*kinds)]

    def _variable(self, atom: Expr) -> Symbol:
        if atom not in self._variables:
            self._variables[atom] = Dummy(f"z{len(self._variables):03}")
            self.meanings[self._variables[atom]] = atom
        return self._variables[atom]

    def _power(self, exponent: Expr) -> Expr:
        multiple, unit = exponent.as_coeff_Mul()
        is_of_base = isinstance(unit, Log)  # the exponent is a number, as in v^30
        if multiple == 0 or (is_of_base and multiple.is_Integer and abs(multiple) <= LARGEST_PLAIN_POWER):
            return self._ratio(unit.args[0]) ** multiple if multiple else S.One
        for known in (*self._multiples[unit], *(self._terms if is_of_base else ())):
            for times in sorted(range(-LARGEST_PLAIN_POWER, LARGEST_PLAIN_POWER + 1), key=abs):
                rest = multiple - times * known
                if rest == 0 or (
                    is_of_base and (abs(times) == 1 or (times and known < 1)) and rest in (-2, -1, 1, 2)
                ):
                    return self._variable(exp(known * unit)) ** times * self._power(rest * unit)
        self._multiples[unit].append(abs(multiple))
        return self._variable(exp(abs(multiple) * unit)) ** (1 if multiple > 0 else -1)

    def _tail(self, tail: Tail) -> Expr:
        for known in list(self._variables):
            if known.func is tail.func and known.args[1:] == tail.args[1:]:
                start, gap = known.args[0], tail.args[0] - known.args[0]
                if gap.is_Integer and abs(gap) <= _NEAR:
                    between = Add(*(tail.term_at(start + step) for step in range(min(gap, 0), max(gap, 0))))
                    return self._variables[known] + self._ratio(between) * (1 if gap < 0 else -1)
        return self._variable(tail)


def _terms_of(power: Expr) -> tuple[Expr, ...]:
    return tuple(Add.make_args(expand(power.as_base_exp()[1].replace(Log, logarithm))))


def cancelled(expr: Expr) -> Expr:
    """A working form in lowest terms."""
    atoms = Atoms()
    return atoms.meaning(cancel(atoms.ratio(expr)))
