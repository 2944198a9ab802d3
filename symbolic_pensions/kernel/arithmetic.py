"""Signs of polynomials in atoms, decided by z3 with the atoms as real unknowns and true lemmas about them."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import lru_cache, partial
from itertools import combinations, pairwise, permutations
from typing import Any, NamedTuple

from mpmath import iv
from mpmath.libmp import to_rational

from symbolic_pensions.kernel.polynomial import ONE, ZERO, Atom, Monomial, Poly, exponential, product, total
from symbolic_pensions.kernel.solver import with_z3
from symbolic_pensions.kernel.syntax import Kind
from symbolic_pensions.kernel.terms import Primitive
from symbolic_pensions.kernel.values import CACHE, Applied, derived, is_whole, signs

OPERATORS = {(0,): "=", (-1, 1): "distinct", (1,): ">", (0, 1): ">=", (-1,): "<", (-1, 0): "<="}
STEPS = (20_000, 200_000, 600_000)  # z3's own count of work, by effort: unlike time, it is repeatable
MOST_COMPARED = 8
MOST_AGES_COMPARED = 400
HIGHEST_DEGREE = 64


class Sign(NamedTuple):
    poly: Poly
    signs: frozenset[int]


class Junction(NamedTuple):
    word: str  # "and" or "or"
    parts: tuple["Sign | Junction", ...]


Clause = Sign | Junction


@lru_cache(CACHE)
def atoms_in(clause: Clause) -> frozenset[Atom]:
    """Those that z3 will see."""
    if isinstance(clause, Junction):
        return frozenset().union(*map(atoms_in, clause.parts))
    opened = (
        atom for atom in clause.poly.atoms if atom.kind in ("exp", "group", "root", "log", "abs", "floor")
    )
    return frozenset(clause.poly.atoms).union(*(atoms_in(Sign(atom.inner, clause.signs)) for atom in opened))


@lru_cache(CACHE)
def contradictory(clauses: tuple[Clause, ...], effort: int) -> bool:
    """Effort 1 adds that functions are functions and compares all exponentials; effort 2 adds tangents."""
    return _unsatisfiable(_Script(clauses, effort).text(), effort)


def linearly_contradictory(clauses: Sequence[Clause]) -> bool:
    """With each monomial as an unknown of its own. This follows a chain of inequalities of any size."""
    names: dict[Monomial, str] = {(): "1.0"}

    def linear(poly: Poly, operator: str) -> str:
        terms = (f"(* {_number(c)} {names.setdefault(m, f'u{len(names) - 1}')})" for m, c in sorted(poly))
        return f"({operator} (+ 0.0 0.0 {' '.join(terms)}) 0.0)"

    lines = [_written(clause, linear) for clause in clauses]
    return _unsatisfiable(_script(len(names) - 1, lines), 0)


def _written(clause: Clause, sign: Callable[[Poly, str], str]) -> str:
    if isinstance(clause, Sign):
        return sign(clause.poly, OPERATORS[tuple(sorted(clause.signs))])
    neutral = "true" if clause.word == "and" else "false"
    return f"({clause.word} {neutral} {' '.join(_written(part, sign) for part in clause.parts)})"


def _script(unknowns: int, lines: Iterable[str]) -> str:
    declarations = "".join(f"(declare-const u{n} Real)" for n in range(unknowns))
    return declarations + "".join(f"(assert {line})" for line in dict.fromkeys(lines))


@lru_cache(CACHE)
def _unsatisfiable(script: str, effort: int) -> bool:
    """Nearly every question is settled at once. The rest are put afresh, to get one answer on every run."""
    tries = [(_lean, STEPS[0], False), *((t, STEPS[effort], True) for t in _TACTICS[: 2 + effort])]
    for tactic, steps, afresh in tries:
        if (answer := with_z3(partial(_answer, script, tactic, steps), afresh)) != "unknown":
            return answer == "unsat"
    return False


def _answer(script: str, tactic: Callable[[Any], Any], steps: int, context: Any) -> str:
    solver = tactic(context).solver()
    solver.set(rlimit=steps, ctrl_c=False)
    solver.from_string(script)
    return str(solver.check())


@lru_cache(8)
def _lean(context: Any) -> Any:
    """Thrice as fast as `_thorough` on our small questions."""
    import z3

    simplify = z3.With("simplify", elim_and=True, blast_distinct=True, ctx=context)
    return z3.Then(simplify, "tseitin-cnf", "nlsat", ctx=context)


def _linear(context: Any) -> Any:
    """Simplex alone. The default solver also works on products, and does not count those steps."""
    import z3

    return z3.With("smt", ctx=context, **{"arith.solver": 2, "arith.nl": False})


def _thorough(context: Any) -> Any:
    import z3

    return z3.Tactic("qfnra-nlsat", context)


_TACTICS = _lean, _linear, _thorough


class _Script:
    def __init__(self, clauses: Sequence[Clause], effort: int) -> None:
        self.names: dict[tuple[Atom, Fraction | int], str] = {}
        self.families: dict[tuple[Any, int], list[Atom]] = {}
        self.factors: dict[Poly, str] = {}
        self.lines: list[str] = []
        self.lines.extend([_written(clause, self.sign) for clause in clauses])
        for factor in list(self.factors):
            self._exponentiate(factor, tangents=effort > 1)
        groups = [_exponents(factor) for factor in self.factors]
        groups += [[ZERO, atom.inner.scaled(n)] for atom, n in self.names if atom.kind == "exp"]
        exponents = (part for atom, _ in self.names if atom.kind == "exp" for part in atom.inner.atoms)
        seen = dict.fromkeys([*(atom for atom, _ in self.names), *exponents])
        logarithms = [Poly.of(atom) for atom in seen if atom.kind == "log"]
        groups += [[ZERO, logarithm] for logarithm in logarithms]
        if effort:
            groups.append(list(dict.fromkeys([ZERO, *logarithms, *(u for g in groups for u in g)])))
        for u, v in dict.fromkeys(
            pair for group in groups for pair in combinations(group[:MOST_COMPARED], 2)
        ):
            self._compare(u, v, tangents=effort > 1)
        for a, b in (
            pair for family in list(self.families.values()) * effort for pair in combinations(family, 2)
        ):
            same = [self.sign(u - v, "=") for u, v in zip(a.operands, b.operands, strict=True)]
            self._lemma(
                f"(=> (and {' '.join(same)}) (= {self.power(a, 1)} {self.power(b, 1)}))",
                *a.operands,
                *b.operands,
            )
        for (function, _), family in list(self.families.items()):
            if getattr(function, "regularity", None) is Kind.LIFE_TABLE:
                self._survivors(family, self.families.get((derived(function, (1,)), 1), []))

    def _survivors(self, values: list[Atom], slopes: list[Atom]) -> None:
        """A life table never rises, so it is level from any age at which it is 0."""
        runs: dict[Poly, list[Atom]] = {}  # ages that differ by a number, in order
        for value in sorted(values, key=lambda value: value.inner.constant):
            runs.setdefault(value.inner - Poly.number(value.inner.constant), []).append(value)
        pairs = [pair for run in runs.values() for pair in pairwise(run)]
        pairs += [(a, b) for one, other in permutations(runs.values(), 2) for a in one for b in other]
        for young, old in [*pairs, *((a, b) for a in values for b in slopes)][:MOST_AGES_COMPARED]:
            first, second = self.power(young, 1), self.power(old, 1)
            then = f"(>= {first} {second})" if old in values else f"(=> (= {first} 0.0) (= {second} 0.0))"
            self._lemma(f"(=> {self.sign(old.inner - young.inner, '>=')} {then})", young.inner, old.inner)

    def text(self) -> str:
        return _script(len(self.names), self.lines)

    def sign(self, poly: Poly, operator: str) -> str:
        """A denominator has the sign of its inverse, and a square that of any other even power."""
        number, powers = poly.factors
        factors = [_number(Fraction((number > 0) - (number < 0)))]
        for atom, exponent in powers:
            if atom.kind == "root":
                factors.append(self.power(atom, exponent))
            elif atom.kind != "exp":
                factors += [self._factor(Poly.of(atom))] * int(2 - exponent % 2)
        return f"({operator} (* 1.0 {' '.join(factors)}) 0.0)"

    def _factor(self, factor: Poly) -> str:
        if factor not in self.factors:
            whole = factor.scaled(max(c.denominator for _, c in factor))
            if whole.is_whole:
                value = self.polynomial(whole)
                self.lines.append(f"(or (<= {value} (- 1.0)) (= {value} 0.0) (>= {value} 1.0))")
            self.factors[factor] = self.polynomial(factor)
        return self.factors[factor]

    def polynomial(self, poly: Poly) -> str:
        terms = (f"(* 1.0 {_number(c)} {' '.join(self.power(a, n) for a, n in m)})" for m, c in sorted(poly))
        return f"(+ 0.0 0.0 {' '.join(terms)})"

    def power(self, atom: Atom, exponent: Fraction | int) -> str:
        repeated = exponent.denominator == 1 and 0 < exponent <= (6 if atom.kind == "exp" else HIGHEST_DEGREE)
        key = (atom, 1 if repeated else exponent)
        if key not in self.names:
            self._declare(atom, Fraction(key[1]))
        return " ".join([self.names[key]] * (int(exponent) if repeated else 1))

    def _declare(self, atom: Atom, exponent: Fraction) -> None:
        name = self.names[atom, exponent] = f"u{len(self.names)}"
        if atom.kind == "exp":
            self.lines.append(f"(> {name} 0.0)")
            for (other, n), multiple in list(self.names.items()):
                for small, large, ratio in ((name, multiple, n / exponent), (multiple, name, exponent / n)):
                    if other == atom and ratio in (2, 3, 4):
                        self.lines.append(f"(= {large} (* {' '.join([small] * int(ratio))}))")
        elif atom.kind == "root":
            self.lines.append(f"(>= {name} 0.0)")
            self._lemma(f"(=> {self.sign(atom.inner, '>')} (> {name} 0.0))", atom.inner)
            if exponent.denominator <= 4:
                value = self._ratio(" ".join([name] * exponent.denominator), atom.inner**exponent.numerator)
                self._lemma(f"(=> {self.sign(atom.inner, '>=')} {value})", atom.inner)
        elif exponent != 1:
            return
        elif atom.kind == "abs":
            either = f"(or {self._ratio(name, atom.inner)} {self._ratio(name, -atom.inner)})"
            self._lemma(f"(and (>= {name} 0.0) {either})", atom.inner)
        elif atom.kind == "floor":
            part = atom.inner - Poly.of(atom)
            self._lemma(f"(and {self.sign(part, '>=')} {self.sign(ONE - part, '>')})", atom.inner)
        elif atom.kind == "power":
            if atom.inner == -ONE and atom.operands[1].is_whole:
                self.lines.append(f"(= (* {name} {name}) 1.0)")
            for operator in (">", ">=", "distinct"):
                self._lemma(f"(=> {self.sign(atom.inner, operator)} ({operator} {name} 0.0))", atom.inner)
        elif atom.term.is_Symbol or isinstance(atom.term, Applied):
            if operator := OPERATORS.get(tuple(sorted(signs(atom.term))), ""):
                self.lines.append(f"({operator} {name} 0.0)")
            if is_whole(atom.term):
                self.lines.append(f"(or (<= {name} (- 1.0)) (= {name} 0.0) (>= {name} 1.0))")
        if isinstance(atom.term, Applied | Primitive) and atom.kind not in ("exp", "root"):
            family = self.families.setdefault((atom.kind, len(atom.operands)), [])
            if family and isinstance(atom.term, Primitive):  # so that F(r) - F(a) is a single unknown
                self.names[atom, exponent] = f"(+ {self.names[family[0], exponent]} {name})"
            family.append(atom)
        if atom.kind in ("exp", "log") and not atom.inner.atoms:
            self._enclose(name, atom.kind, atom.inner.constant * exponent)

    def _enclose(self, name: str, function: str, argument: Fraction) -> None:
        if (function == "log" and argument > 0) or (function == "exp" and abs(argument) < 200):
            ends = getattr(iv, function)(iv.mpf(argument.numerator) / argument.denominator)._mpi_
            low, high = (_number(Fraction(*map(int, to_rational(end)))) for end in ends)
            self.lines.append(f"(<= {low} {name} {high})")

    def _ratio(self, text: str, poly: Poly) -> str:
        """text = poly, with the denominators multiplied out."""
        shift = tuple((a, -n) for a, n in poly.content if a.kind == "exp" and n < 0)
        top, below = (poly * product(shift)).fraction
        return f"(= (* {text} {self.polynomial(product(below) * product(shift))}) {self.polynomial(top)})"

    def _exponentiate(self, factor: Poly, tangents: bool) -> None:
        """A sum with logarithms, or of logarithms alone, has the sign of its exponential less 1."""
        sums: dict[Monomial, Poly] = {}
        for monomial, c in sorted(factor):
            for atom in (atom for atom, n in monomial if atom.kind == "log" and n == 1):
                rest = tuple(power for power in monomial if power[0] != atom)
                sums[rest] = sums.get(rest, ZERO) + Poly.of(atom).scaled(c)
        for rest, logarithms in sums.items():
            sizes = [c for _, c in logarithms]
            if all(abs(c / sizes[0]) <= 8 for c in sizes):
                if not rest:
                    self._compare(factor.scaled(1 / sizes[0]), ZERO, tangents=False)
                if tangents and len(sizes) > 1:
                    self._compare(logarithms.scaled(1 / sizes[0]), ZERO, tangents)

    def _compare(self, u: Poly, v: Poly, tangents: bool) -> None:
        """exp increases, and lies strictly above each tangent but at the point of contact."""
        rise = exponential(u) - exponential(v)
        for operator in "<>":
            self._lemma(f"(= {self.sign(u - v, operator)} {self.sign(rise, operator)})", u, v)
        for gap in (rise - exponential(v) * (u - v), exponential(u) * (u - v) - rise) if tangents else ():
            self._lemma(f"(or {self.sign(u - v, '=')} {self.sign(gap, '>')})", u, v)

    def _lemma(self, text: str, *about: Poly) -> None:
        """An atom may come from a guarded fact, so a lemma holds only where its terms make sense."""
        guards = [self.sign(*guard) for guard in dict.fromkeys(_guards(about))]
        self.lines.append(f"(=> (and true {' '.join(guards)}) {text})" if guards else text)


def _guards(polys: Iterable[Poly]) -> Iterator[tuple[Poly, str]]:
    for poly in polys:
        yield from ((Poly.of(atom), "distinct") for atom, _ in poly.fraction[1])
        for atom in (atom for atom in poly.atoms if atom.kind in ("exp", "group", "root", "log")):
            yield from _guards(atom.operands)
            if atom.kind in ("log", "root"):
                yield atom.inner, ">" if atom.kind == "log" else ">="


def _exponents(poly: Poly) -> list[Poly]:
    return list(dict.fromkeys(_exponent(monomial) for monomial, _ in sorted(poly)))


def _exponent(monomial: Monomial) -> Poly:
    return total(atom.inner.scaled(n) for atom, n in monomial if atom.kind == "exp")


def _number(value: Fraction) -> str:
    size = (
        f"(/ {abs(value.numerator)}.0 {value.denominator}.0)" if value.denominator > 1 else f"{abs(value)}.0"
    )
    return f"(- {size})" if value < 0 else size
