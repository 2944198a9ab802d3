"""The conditions of an answer, in plain words: v != 1 and n >= 0, for 1 - v != 0 and n - 1 >= -1."""

from collections.abc import Iterator, Mapping, Sequence

from sympy import (
    Add,
    Basic,
    Expr,
    Ge,
    Gt,
    Le,
    Lt,
    Mul,
    Ne,
    Product,
    S,
    Sum,
    exp,
    log,
    preorder_traversal,
    sift,
)
from sympy.core.relational import Relational

from symbolic_pensions.deriver.atoms import Atoms
from symbolic_pensions.deriver.terms import Log, exponent_and_rest
from symbolic_pensions.deriver.typical import Typical
from symbolic_pensions.deriver.writing import Writer, factored
from symbolic_pensions.kernel.syntax import Defined


def needs(formula: Basic, is_cautious: bool) -> Iterator[Basic]:
    """What the formula plainly needs to make sense. The kernel finds the rest.

    A power such as (1 + i)^k makes sense for i < -1 too, but the prover does better without that case.
    To be cautious is to ask as well that every such base be positive, and that no sum be empty.
    """
    for part in preorder_traversal(formula):
        if isinstance(part, Defined):
            yield from needs(part.definition, is_cautious)
        elif isinstance(part, Sum | Product):
            for _, lower, upper in part.limits:
                yield from (
                    [] if upper.is_infinite else [Ge(upper + int(not is_cautious), lower, evaluate=False)]
                )
        elif isinstance(part, log):
            yield Gt(part.args[0], 0, evaluate=False)
        elif part.is_Pow and not part.base.is_number:
            if not part.exp.is_integer or (not part.exp.is_number and (is_cautious or part.base.is_Add)):
                yield (Ge if part.exp.is_positive else Gt)(part.base, 0, evaluate=False)
            elif part.exp.is_negative:
                yield Ne(part.base, 0, evaluate=False)


def plainer(kind: type[Relational], gap: Expr, typical: Typical, names: Mapping[Expr, Expr]) -> list[Basic]:
    """Relations that together give `gap` that sign, one for each factor. The gap is in the working form."""
    if kind in (Lt, Le):
        return plainer(Gt if kind is Lt else Ge, -gap, typical, names)
    atoms = Atoms()
    number, powers = factored(atoms.ratio(gap), atoms, typical)
    signed = {atoms.meaning(factor): count for factor, count in powers.items()}
    signed = {factor: count for factor, count in signed.items() if not isinstance(factor, exp)}
    if not signed:
        return [] if kind(number, 0) else [S.false]
    turned = next((f for f, count in signed.items() if count % 2 and count > 0), next(iter(signed)))
    found = []
    for factor, count in signed.items():
        if count % 2 == 0 and count > 0 and kind is Ge:
            continue
        own = Ne if kind is Ne or count % 2 == 0 else Gt if count < 0 else kind
        factor = -factor if number < 0 and factor == turned and own is not Ne else factor
        alike = _of_the_same_sign(factor)
        found += (
            plainer(own, alike, typical, names)
            if alike != factor
            else [_sides(own, factor, atoms, typical, names)]
        )
    return found


def _of_the_same_sign(factor: Expr) -> Expr:
    """For exp(a) - exp(b), a - b. For log(a) - log(b), a/b - 1."""
    terms = Add.make_args(factor)
    exponents, rests = zip(*map(exponent_and_rest, terms), strict=True)
    if sorted(rests, key=str) == [-1, 1] and factor.has(exp):
        exponent = exponents[0] * rests[0] + exponents[1] * rests[1]
        is_polynomial = all(term.as_coeff_Mul()[1].func is Log for term in Add.make_args(exponent))
        return factor if is_polynomial and abs(exponent.as_coeff_Mul()[0]) == 1 else exponent
    pairs = [term.as_coeff_Mul() for term in terms]
    if all(abs(count) == 1 and isinstance(rest, Log) for count, rest in pairs):
        return Mul(*(rest.args[0] ** count for count, rest in pairs)) - 1
    return factor


def _sides(
    kind: type[Relational], factor: Expr, atoms: Atoms, typical: Typical, names: Mapping[Expr, Expr]
) -> Basic:
    """factor > 0 with each term on the side where it is positive, and a number on the right."""
    number, rest = factor.as_coeff_Add()
    taken, added = sift(Add.make_args(rest), lambda term: term.could_extract_minus_sign(), binary=True)
    left, right = Add(*added), -Add(*taken) - number
    if not added:
        kind, left, right = {Gt: Lt, Ge: Le}.get(kind, kind), -rest, number
    if right.is_Rational:
        scale, left = left.as_coeff_Mul()
        right /= scale
    writer = Writer(atoms, typical, names)
    return kind(*(writer.write(atoms.ratio(side)) for side in (left, right)), evaluate=False)


def in_order(conditions: Sequence[Basic]) -> list[Basic]:
    """The strongest first, as what follows from earlier ones is dropped. n >= 0 and n != 0 make n > 0."""
    strict = (
        c.strict if isinstance(c, Ge | Le) and Ne(*c.args, evaluate=False) in conditions else c
        for c in conditions
    )
    return sorted(dict.fromkeys(strict), key=lambda condition: isinstance(condition, Ne))
