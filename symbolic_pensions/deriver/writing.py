"""Writing a value as an actuary would: of the forms that are tried, the one of least `size`."""

from collections import Counter
from collections.abc import Iterator, Mapping
from functools import cache, reduce
from itertools import combinations
from typing import NamedTuple

from sympy import (
    Add,
    Basic,
    Derivative,
    Dummy,
    Expr,
    Mul,
    Poly,
    Pow,
    Product,
    S,
    Subs,
    Tuple,
    cancel,
    default_sort_key,
    evaluate,
    exp,
    expand,
    factor_list,
    log,
    sift,
)

from symbolic_pensions.deriver.atoms import Atoms
from symbolic_pensions.deriver.terms import (
    LARGEST_PLAIN_POWER,
    Arbitrary,
    Log,
    Opaque,
    StandIn,
    logarithm,
    total_of,
)
from symbolic_pensions.deriver.typical import Typical
from symbolic_pensions.deriver.working import TOTALS
from symbolic_pensions.kernel.syntax import Defined

THOROUGH_STEPS = 150  # after this many parts have been written, each further sum is grouped in one way only
_DIGITS_PER_NAME = 7
_UNNAMED = 6  # how much longer a derivative counts, so that -l'(x)/l(x) gets its name
_FAMILIAR = 2.5  # how much shorter a familiar bracket counts


@cache
def size(expr: Basic) -> float:
    """How many names, numbers and division signs it takes to write `expr`."""
    if expr.is_Rational:
        is_decimal = expr.q == 1 or (expr.q >= 10 and 10**9 % expr.q == 0)
        return (1 if is_decimal else 3) + len(str(abs(expr.p))) // _DIGITS_PER_NAME
    if expr.is_Add:
        return max(sum(map(size, expr.args)) - _FAMILIAR * _is_familiar(expr), 1.5)
    if expr.is_Mul or (expr.is_Pow and expr.exp.is_Integer and expr.exp < 0 and not expr.base.is_Dummy):
        return _size_of_product(expr)
    if isinstance(expr, Defined):
        return 1 + sum(map(size, (*getattr(expr, "shown", ()), *getattr(expr, "changed", {}).values())))
    if isinstance(expr, Subs | Derivative):
        return size(expr.expr) + (sum(map(size, expr.point)) - 1 if isinstance(expr, Subs) else _UNNAMED)
    return (0 if expr.is_Pow or isinstance(expr, Tuple) else 1) + sum(map(size, expr.args))


def _size_of_product(product: Expr) -> float:
    number, rest = product.as_coeff_Mul()
    above, below = [], []
    if number.is_Rational and size(abs(number)) >= 3:
        above, below = [S(abs(number.p))], [S(number.q)]
    else:
        above = [abs(number)]
    for factor in Mul.make_args(rest):
        divides = factor.is_Pow and factor.exp.is_Integer and factor.exp < 0 and not factor.base.is_Dummy
        (below if divides else above).append(1 / factor if divides else factor)
    written = [factor for factor in above if factor != 1] or [S.One]
    return (
        sum(map(size, written + below))
        + bool(below)
        + _FAMILIAR * (_repeats_a_power(product) or any(map(_has_fraction, below)))
    )


def _has_fraction(bracket: Expr) -> bool:
    factors = (factor for term in Add.make_args(bracket) for factor in Mul.make_args(term))
    return any(factor.is_Pow and factor.exp == -1 for factor in factors)


def _repeats_a_power(product: Expr) -> bool:
    """As v^n*((1 + i)^n - 1) does, where the power belongs inside the bracket."""
    brackets, others = sift(Mul.make_args(product), lambda factor: factor.is_Add, binary=True)
    inside = set(map(_term_of, Tuple(*brackets).atoms(Pow, exp)))
    return any(term and {term, -term} & inside for term in map(_term_of, others))


def _term_of(power: Expr) -> Expr:
    """The n of v^(n + 1)."""
    return expand(power.as_base_exp()[1]).as_coeff_Add()[1]


def _is_familiar(bracket: Expr) -> bool:
    """Whether it is 1 - v^n or the like, which an actuary reads as an annuity."""
    number, rest = bracket.as_coeff_Add()
    power = -rest * number if abs(number) == 1 and not rest.is_Add else S.One
    count = power.as_base_exp()[1]
    return not count.is_number or bool(abs(count) > LARGEST_PLAIN_POWER)


def times(*factors: Expr) -> Expr:
    """A product in which no number is multiplied into a bracket."""
    numbers, others = zip(*(factor.as_coeff_Mul() for factor in (S.One, *factors)), strict=True)
    number, rest = Mul(*numbers), Mul(*others)
    return Mul(number, rest, evaluate=False) if rest.is_Add and number != 1 else number * rest


class Factored(NamedTuple):
    """A number times powers of irreducible polynomials, each positive in the typical case."""

    number: Expr
    powers: Mapping[Expr, int]

    def over(self, other: "Factored", count: int = 1) -> "Factored":
        powers = dict(self.powers)
        for factor, exponent in other.powers.items():
            powers[factor] = powers.get(factor, 0) - count * exponent
        return Factored(self.number / other.number**count, {f: e for f, e in powers.items() if e})


def factored(ratio: Expr, atoms: Atoms, typical: Typical) -> Factored:
    result = Factored(S.One, {})
    for side, count in zip(ratio.as_numer_denom(), (-1, 1), strict=True):
        number, factors = factor_list(side)
        powers = Counter[Expr]()
        for factor, exponent in factors:
            if factor.is_Add and typical.value(atoms.meaning(factor)) < 0:
                factor, number = -factor, number * (-1) ** exponent
            powers[factor] += exponent
        result = result.over(Factored(number, powers), count)
    return result


class Writer:
    """`names` gives the working value of each name that may be used."""

    def __init__(self, atoms: Atoms, typical: Typical, names: Mapping[Expr, Expr]) -> None:
        self.atoms, self.typical = atoms, typical
        self._names = {
            name: self._factored(atoms.ratio(value)) for name, value in names.items() if value != 0
        }
        constants = (name for name in names if size(name) == 1 and not names[name].has(Opaque))
        self._bases = {name: logarithm(names[name]) for name in constants}
        self._written: dict[Expr, Expr] = {}
        self._numbers: dict[Expr, Dummy] = {}  # bases that sympy must not raise to their powers

    def write(self, ratio: Expr) -> Expr:
        """The shortest form that is found for a ratio of atoms."""
        written = self._best(ratio)
        with evaluate(False):
            return written.xreplace({dummy: number for number, dummy in self._numbers.items()})

    def _part(self, value: Expr) -> Expr:
        return self._best(self.atoms.ratio(value))

    def _factored(self, ratio: Expr) -> Factored:
        return factored(ratio, self.atoms, self.typical)

    def _best(self, ratio: Expr) -> Expr:
        if ratio.is_Rational:
            return ratio
        if ratio not in self._written:
            whole = self._factored(ratio)
            forms = [self._product(whole), *self._sums(whole)] if whole.number else [S.Zero]
            self._written[ratio] = min(forms, key=size)
        return self._written[ratio]

    def _sums(self, whole: Factored) -> Iterator[Expr]:
        """The numerator's longest bracket multiplied out, with its terms grouped by each atom in turn."""
        brackets = [factor for factor, exponent in whole.powers.items() if factor.is_Add and exponent == 1]
        for bracket in sorted(brackets, key=lambda bracket: -len(bracket.args))[:1]:
            rest = whole.number * Mul(*(f**e for f, e in whole.powers.items() if f != bracket))
            yield from self._grouped(bracket, rest)

    def _grouped(self, polynomial: Expr, multiplier: Expr) -> Iterator[Expr]:
        logs, others = sift(polynomial.args, self._is_logarithm, binary=True)
        if len(logs) > 1:
            counts = (term.as_coeff_Mul() for term in logs)
            inside = self._part(Mul(*(self.atoms.meaning(atom).args[0] ** count for count, atom in counts)))
            yield times(self._best(multiplier), log(inside, evaluate=False)) + self._best(
                Add(*others) * multiplier
            )
        seen = []
        for atom in sorted(
            polynomial.free_symbols,
            key=lambda atom: (not isinstance(atom, StandIn), not atom.is_Dummy, atom.name),
        ):
            groups = {coefficient * atom**n for (n,), coefficient in Poly(polynomial, atom).terms()}
            if len(groups) > 1 and groups not in seen:
                seen.append(groups)
                terms = [self._best(group * multiplier) for group in sorted(groups, key=default_sort_key)]
                yield from _with_common_factors(terms)
                if len(self._written) > THOROUGH_STEPS:
                    return

    def _is_derivative(self, factor: Expr) -> bool:
        return any(getattr(self.atoms.meaning(factor), "orders", ()))

    def _is_logarithm(self, term: Expr) -> bool:
        count, atom = term.as_coeff_Mul()
        return abs(count) == 1 and isinstance(self.atoms.meaning(atom), Log)

    def _bracket(self, polynomial: Expr, divisor: Expr = S.One) -> Expr:
        key = Tuple(polynomial, divisor)
        if key not in self._written:
            self._written[key] = min(self._grouped(polynomial, 1 / divisor), key=size)
        return self._written[key]

    def _product(self, whole: Factored) -> Expr:
        """Names are taken out of the product one at a time, for as long as that makes it shorter."""
        taken: list[Expr] = []
        best = self._plain_product(whole, taken)
        while True:
            options = [
                (self._plain_product(rest, more), rest, more)
                for name, value in self._parts_of(whole)
                for count in _counts(whole, value)
                for rest, more in [(whole.over(value, count), [*taken, name**count])]
            ]
            form, whole, taken = min(
                options, key=lambda option: size(option[0]), default=(best, whole, taken)
            )
            if size(form) >= size(best):
                return best
            best = form

    def _parts_of(self, whole: Factored) -> Iterator[tuple[Expr, Factored]]:
        """Names whose factors are all here or that share a derivative, and brackets divided through."""
        for name, value in self._names.items():
            shared = value.powers.keys() & whole.powers.keys()
            if shared and (len(shared) == len(value.powers) or any(map(self._is_derivative, shared))):
                yield name, value
        brackets = [factor for factor in whole.powers if factor.is_Add]
        for pair in combinations(brackets, 2):
            if len((joined := expand(Mul(*pair))).args) == 2:  # as 1 - v^2 is
                yield self._bracket(joined), Factored(S.One, dict.fromkeys(pair, 1))
        for bracket in brackets:
            divisors = set()
            for term in bracket.args:
                number, rest = term.as_coeff_Mul()
                special = [part for part in Mul.make_args(rest) if part.as_base_exp()[0] in whole.powers]
                divisors |= {abs(number), Mul(*special), Mul(*(p for p in special if p.has(Dummy)))}
            for divisor in sorted(divisors - {1}, key=default_sort_key):
                value = Factored(S.One, {bracket: 1}).over(self._factored(divisor))
                yield self._bracket(bracket, divisor), value

    def _plain_product(self, whole: Factored, taken: list[Expr]) -> Expr:
        is_power = {
            f: isinstance(self.atoms.meaning(f), exp) or self.atoms.meaning(f) is S.Exp1 for f in whole.powers
        }
        exponent = Add(
            *(n * logarithm(self.atoms.meaning(f)) for f, n in whole.powers.items() if is_power[f])
        )
        others = {factor: n for factor, n in whole.powers.items() if not is_power[factor]}
        # A factor that is the base of a power may join it, as in v^(n + 1).
        bases = {f: Log(self.atoms.meaning(f)) for f in others if exponent.has(Log(self.atoms.meaning(f)))}
        forms = []
        for joining in [bases, {}] if bases else [{}]:
            power = self._power(expand(exponent + Add(*(others[f] * base for f, base in joining.items()))))
            factors = [self._factor(f) ** n for f, n in others.items() if f not in joining]
            forms.append(_signed(whole.number, [power, *factors, *taken]))
        return min(forms, key=size)

    def _factor(self, factor: Expr) -> Expr:
        if factor.is_Add:
            return self._bracket(factor)
        atom = self.atoms.meaning(factor)
        if isinstance(atom, StandIn):
            return atom.meaning
        if not atom.args or isinstance(atom, Defined):
            return atom
        if isinstance(atom, TOTALS):
            variable, *ends = atom.args[-1]
            ends = [end if end.is_infinite else self._part(end) for end in ends]
            body = self._part(atom.function)
            sign = S(-1 if body.as_coeff_Mul()[0] < 0 and not isinstance(atom, Product) else 1)
            return sign * total_of(type(atom), times(sign, body), variable, *ends)
        if isinstance(atom, Arbitrary):
            return _applied(atom, [self._part(arg) for arg in atom.args])
        args = [self._part(arg) for arg in atom.args]
        return log(*args, evaluate=False) if isinstance(atom, Log) else atom.func(*args)

    def _power(self, exponent: Expr) -> Expr:
        """exp(exponent), as a product of powers, as one power of a product, or as it is."""
        key = Tuple(exponent)
        if exponent == 0 or key in self._written:
            return self._written.get(key, S.One)
        by_base: dict[Expr, Expr] = {}
        for term in Add.make_args(exponent):
            base = next((factor for factor in Mul.make_args(term) if isinstance(factor, Log)), S.One)
            by_base[base] = by_base.get(base, S.Zero) + term / base
        plain = by_base.pop(S.One, S.Zero)
        forms = [Mul(*(self._raised(base, count) for base, count in by_base.items()))]
        if len(by_base) > 1:
            for count in dict.fromkeys(
                sign * count
                for count in by_base.values()
                for sign in (1, -1)
                if self.typical.value(sign * count) > 0
            ):
                shares = {base: cancel(own / count) for base, own in by_base.items()}
                if all(share.is_Integer for share in shares.values()):
                    base = self._part(Mul(*(base.args[0] ** share for base, share in shares.items())))
                    forms.insert(0, Pow(base, self._part(count), evaluate=False))
        forms = [form * (self._raised(S.One, plain) if plain else 1) for form in forms]
        self._written[key] = min(forms, key=size)
        return self._written[key]

    def _raised(self, base: Expr, count: Expr) -> Expr:
        """exp(base*count), where the base is a Log or 1."""
        if base == 1:
            forms = [exp(self._part(count), evaluate=False)]
        elif base.args[0].is_Rational:
            forms = [self._numbers.setdefault(base.args[0], Dummy(positive=True)) ** self._part(count)]
        else:
            forms = [self._unnamed(base.args[0]) ** self._part(count)]
        for name, own in self._bases.items():
            share = cancel(base * count / own) if own else own
            if (
                own.free_symbols
                and not share.free_symbols & own.free_symbols
                and not share.has(Log)
                and self.typical.value(share) > 0
            ):
                forms.append(name ** self._part(share))
        return min(forms, key=size)

    def _unnamed(self, base: Expr) -> Expr:
        """A base is written as a sum if it is one, so that 1 + i/m does not become (m + i)/m."""
        return Add(*map(self._part, Add.make_args(base)))


def _counts(whole: Factored, value: Factored) -> list[int]:
    """The powers of `value` that would take one of its factors out of `whole`."""
    pairs = ((whole.powers.get(factor, 0), exponent) for factor, exponent in value.powers.items())
    return sorted({here // there for here, there in pairs if here and here % there == 0})


def _signed(number: Expr, factors: list[Expr]) -> Expr:
    """The product. A lone bracket takes a minus sign inside."""
    product = times(*factors)
    if number == -1 and product.is_Add:
        return Add(*(times(number, term) for term in product.args))
    return times(number, product)


def _with_common_factors(terms: list[Expr]) -> Iterator[Expr]:
    """The sum of the terms, and the same with the factors that they all show taken outside."""
    yield Add(*terms)
    factors = [Mul.make_args(term) for term in terms]
    if common := reduce(set.intersection, map(set, factors)):
        inside = Add(*(times(*(f for f in own if f not in common)) for own in factors))
        yield times(*common, inside)


def _applied(atom: Arbitrary, points: list[Expr]) -> Expr:
    """An arbitrary function or a derivative of it, as the parser would have built it."""
    variables = [
        Dummy("xi", real=True)
        if order
        and not (point.is_Symbol and not point.is_integer and sum(other.has(point) for other in points) == 1)
        else point
        for point, order in zip(points, atom.orders, strict=True)
    ]
    counts = [(variable, order) for variable, order in zip(variables, atom.orders, strict=True) if order]
    applied = Derivative(atom.source(*variables), *counts) if counts else atom.source(*points)
    moved = [
        (variable, point) for variable, point in zip(variables, points, strict=True) if variable != point
    ]
    return Subs(applied, *zip(*moved, strict=True)) if moved else applied
