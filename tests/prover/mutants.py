"""Small changes to true claims. Most make a claim false, and then it must not be proved."""

from collections import Counter
from random import Random
from time import monotonic
from typing import NamedTuple

from sympy import (
    Add,
    Derivative,
    Expr,
    Integral,
    Limit,
    Max,
    Min,
    Mul,
    Pow,
    Product,
    Rel,
    S,
    Sum,
    Symbol,
    Tuple,
    exp,
    log,
)
from sympy.core.function import AppliedUndef

from symbolic_pensions import prove, unfold
from symbolic_pensions.kernel.syntax import Forall, rebuild
from symbolic_pensions.witness.counterexample import find_counterexample
from tests.claims.claims import CLAIMS
from tests.claims.contingencies import CLAIMS as CONTINGENCIES
from tests.claims.textbook import CLAIMS as TEXTBOOK
from tests.claims.vocabulary import hypotheses
from tests.prover.near_misses import PAIRS

SECONDS = 10
ORIGINALS = [
    (claim.statement, hypotheses(claim)) for claim in (*CLAIMS, *TEXTBOOK, *CONTINGENCIES) if claim.holds
]
ORIGINALS += [(pair.true, pair.given) for pair in PAIRS]


class Mutant(NamedTuple):
    claim: object
    given: tuple

    def __str__(self):
        return f"{self.claim} given {list(self.given)}"


def mutants(originals, count, seed):
    """`count` mutants of (claim, given) pairs, all distinct. One in three is mutated twice."""
    random = Random(seed)
    originals = [Mutant(unfold(claim), tuple(map(unfold, given))) for claim, given in originals]
    seen, found = set(originals), []
    for _ in range(100 * count):
        mutant = random.choice(originals)
        for _ in range(random.choice([1, 1, 2])):
            mutant = mutant and _mutate(mutant, random)
        if mutant and mutant not in seen:
            seen.add(mutant)
            found.append(mutant)
            if len(found) == count:
                return found
    raise ValueError(f"these claims have only about {len(found)} distinct mutants, not {count}")


def judge(mutant, timeout=SECONDS):
    """The verdict of `prove`, or "false proof" if it is proved and there is a counterexample all the same."""
    try:
        result = prove(mutant.claim, mutant.given, timeout=timeout)
    except (ValueError, TypeError):
        return "rejected"
    if result.theorem is not None:
        given = (*mutant.given, *result.conditions)
        if find_counterexample(mutant.claim, given, monotonic() + 6 * SECONDS, seed=1):
            return "false proof"
    return str(result.verdict)


def tally(verdicts):
    return dict(sorted(Counter(verdicts).items()))


def _mutate(mutant, random):
    """One change, or None if it leaves no claim to state."""
    claim, given = mutant
    kind = random.random()
    if given and kind < 0.35:
        n = random.randrange(len(given))
        changed = () if kind < 0.12 else (_change(given[n], random),)
        return None if None in changed else Mutant(claim, (*given[:n], *changed, *given[n + 1 :]))
    claim = _change(claim, random)
    return None if claim is None else Mutant(claim, given)


def _change(statement, random):
    path, node = random.choice(list(_places(statement, ())))
    try:
        changed = _replace(statement, path, random.choice(_variants(node, statement)))
    except (ValueError, TypeError):  # sympy refuses to build it
        return None
    is_broken = changed in (S.true, S.false) or changed.has(S.NaN, S.ComplexInfinity, S.ImaginaryUnit)
    return None if is_broken else changed


def _places(node, path):
    """The subexpressions that may change, with their paths. The name of a bound variable may not."""
    if isinstance(node, Expr) or node.is_Relational:
        yield path, node
    if isinstance(node, Integral | Sum | Product | Forall):
        yield from _places(node.args[0], (*path, 0))
        for n, limits in enumerate(node.args[1:], 1):
            for end in (1, 2):
                yield from _places(limits[end], (*path, n, end))
    elif isinstance(node, Derivative | Limit):
        yield from _places(node.args[0], (*path, 0))
    elif not isinstance(node, Tuple):
        for n, arg in enumerate(node.args):
            yield from _places(arg, (*path, n))


def _replace(node, path, new):
    if not path:
        return new
    args = list(node.args)
    args[path[0]] = _replace(args[path[0]], path[1:], new)
    return rebuild(node, args)


def _variants(node, statement):
    if node.is_Relational:
        operators = [operator for operator in ("==", "!=", "<", "<=", ">", ">=") if operator != node.rel_op]
        return [Rel(*node.args, operator, evaluate=False) for operator in operators]
    variants = [-node, node + 1, node - 1]
    if isinstance(node, Symbol):
        alike = [s for s in statement.atoms(Symbol) if s != node and s.is_integer == node.is_integer]
        variants += [S.Zero, *sorted(alike, key=str)]
    elif isinstance(node, AppliedUndef):
        others = {f.func for f in statement.atoms(AppliedUndef) if len(f.args) == len(node.args)}
        variants += [1 / node, S.One, *(f(*node.args) for f in sorted(others - {node.func}, key=str))]
    elif isinstance(node, Add | Mul):
        variants += [node.func(*node.args[:n], *node.args[n + 1 :]) for n in range(len(node.args))]
    elif isinstance(node, Integral | Sum | Product):
        variable, lower, upper = node.args[-1]
        variants += [rebuild(node, [*node.args[:-1], Tuple(variable, upper, lower)])] * 2
    elif isinstance(node, Derivative | exp | log):
        variants.append(node.args[0])
    elif isinstance(node, Limit):
        variants += [Limit(*node.args[:2], point) for point in (S.Zero, S.One, S.Infinity, -S.Infinity)]
    elif isinstance(node, Min | Max):
        variants.append((Max if isinstance(node, Min) else Min)(*node.args))
    elif isinstance(node, Pow):
        variants.append(1 / node)
    return variants
