"""Which tactic to try on which goal, and in what order."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import permutations

from sympy import Pow, S, exp, log

from symbolic_pensions.kernel.analysis import Congruent
from symbolic_pensions.kernel.breaks import graded
from symbolic_pensions.kernel.domain import obvious
from symbolic_pensions.kernel.rules import (
    Arithmetic,
    Cases,
    Collect,
    Goal,
    Have,
    Induction,
    Introduce,
)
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
    Formula,
    Given,
    HasLimit,
    Near,
    Relation,
    Some,
    Tends,
    Total,
    Unequal,
    free,
    mentions,
    negation,
    subterms,
)
from symbolic_pensions.kernel.theorem import Proof
from symbolic_pensions.kernel.values import Abs, Applied, is_whole
from symbolic_pensions.prover.comparisons import merged_integrand
from symbolic_pensions.prover.convergence import by_bound, by_known_terms, by_margin
from symbolic_pensions.prover.dynamics import by_induction, by_integrating_factor, by_solution
from symbolic_pensions.prover.equations import prove_equation
from symbolic_pensions.prover.inequalities import by_own_signs, prove_sign
from symbolic_pensions.prover.limits import by_exhaustion, prove_limit
from symbolic_pensions.prover.preparation import differentiate_laws, eliminate, open_questions, rewrite
from symbolic_pensions.prover.shapes import equations, special_cases
from symbolic_pensions.prover.table_end import by_table_end
from symbolic_pensions.prover.tactics import (
    Script,
    Search,
    attempt,
    by,
    by_arithmetic,
    closed,
    first,
    split_inside,
)
from symbolic_pensions.prover.within_year import by_smooth_piece
from symbolic_pensions.prover.years import by_regrouping, by_years

DEPTH = 3
MOST_CASES = 3


def new_search() -> Search:
    return Search(solve, DEPTH)


def solve(goal: Goal, search: Search) -> Proof | None:
    formula = goal.formula
    if formula in goal.context.facts or obvious(formula):
        return Proof(Arithmetic())
    if isinstance(formula, All | Given | Every):
        proof = attempt(Introduce(), goal, search)
        if proof is None and isinstance(formula, Every) and formula.slot.whole and search.depth > 1:
            return attempt(Induction(True), goal, search.shallower) or attempt(
                Induction(False), goal, search.shallower
            )
        return proof
    if isinstance(formula, Convergent | Near):
        return first(
            tactic(goal, search) for tactic in (by_known_terms, by_regrouping, by_bound, by_exhaustion)
        )
    if isinstance(formula, Around):
        return by_margin(goal, search)
    if isinstance(formula, HasLimit | Tends):
        return prove_limit(goal, search)
    if proof := attempt(Collect(), goal) if isinstance(formula, Equal) else attempt(Arithmetic(), goal):
        return proof
    if isinstance(formula, Relation) and formula.gap.is_Rational:
        return None
    if isinstance(formula, AtLeast) and graded(formula.args[0]):
        return by_arithmetic(goal) or by_smooth_piece(goal, search)
    if search.depth > 1 and (proof := by_years(goal, search)):
        return proof
    if not isinstance(formula, Equal) and search.depth and (proof := by_own_signs(goal, search)):
        return proof
    if isinstance(formula, Unequal):
        search.wishes.append(formula)
    if search.depth < DEPTH and _only_algebra(goal):
        return by_arithmetic(goal)
    start, script = len(search.wishes), Script(goal)
    eliminate(script, search)
    if search.depth:
        differentiate_laws(script, search)
        rewrite(script, search)
    if proof := script.finish(
        lambda last: _settle(last, search) or _by_cases(last, search, search.wishes[start:])
    ):
        del search.wishes[start - isinstance(formula, Unequal) :]
    return proof


def _only_algebra(goal: Goal) -> bool:
    """An order among symbols, none of which a fact equates with anything."""
    context, formula = goal
    plain = not isinstance(formula, Equal) and not mentions(formula, (Applied, Binder, exp, log, Abs, Branch))
    tied = {side for fact in equations(context) for side in fact.args if side.is_Symbol}
    symbolic = any(not power.exp.is_Integer for power in subterms(formula, Pow))
    return plain and not symbolic and not tied & free(formula)


def _settle(goal: Goal, search: Search) -> Proof | None:
    context, formula = goal
    if mentions(formula, Binder) and search.depth and _undecided(goal, open_questions(formula, context)):
        return prove_equation(goal, search, rows=0) if isinstance(formula, Equal) else by_arithmetic(goal)
    if isinstance(formula, Equal) and not search.depth:
        return prove_equation(goal, search, rows=10) or by_arithmetic(goal)
    if isinstance(formula, Equal):
        return (
            prove_equation(goal, search, rows=10)
            or by_table_end(goal, search)
            or (by_integrating_factor(goal, search) if search.depth > 1 else None)
            or prove_equation(goal, search)
            or by_arithmetic(goal)
            or _pointwise(goal, search)
            or (by_induction(goal, search) if search.depth > 1 else None)
            or prove_sign(goal, search.shallower, thorough=False)
        )
    if (proof := by_arithmetic(goal)) or not search.depth:
        return proof or (attempt(Arithmetic(2), goal) if mentions(formula, (exp, log, Pow)) else None)
    if isinstance(formula, Some):
        for part in formula.args:
            if proof := attempt(Have(part), goal, search, search, by_arithmetic):
                return proof
    if search.depth < 2:
        return prove_sign(goal, search)
    tactics = (prove_sign, by_table_end, by_solution, _by_splitting, by_induction)
    return first(tactic(goal, search) for tactic in tactics)


def _by_splitting(goal: Goal, search: Search) -> Proof | None:
    """Split a range where a shorter one begins or ends, so that the two can be compared."""
    wholes = list(closed(goal.formula, (Area, Total)))
    cuts = [
        (whole, point)
        for whole, other in permutations(wholes, 2)
        if other.func == whole.func
        for point in (other.ends[0], other.ends[1] + int(isinstance(whole, Total)))
    ]
    if len(wholes) == 1 and isinstance(wholes[0], Total):  # its first term may be enough
        cuts.append((wholes[0], wholes[0].ends[0] + 1))
    for whole, point in cuts:
        if split_inside(script := Script(goal), whole, point, search):
            return script.finish(search.shallower)
    return None


def _pointwise(goal: Goal, search: Search) -> Proof | None:
    """The integrals or sums of an equation are over one range, and their bodies cancel."""
    for whole in merged_integrand(goal):
        script = Script(goal)
        vanishes = Equal(whole, whole.of(S.Zero, whole.slot, *whole.ends))
        if script.add(Have(vanishes), search, by(Congruent(), search.shallower)):
            return script.finish(lambda last: prove_equation(last, search))
    return attempt(Congruent(), goal, search.shallower)


def _by_cases(goal: Goal, search: Search, wishes: list[Formula]) -> Proof | None:
    """Pieces can always be told apart. A guess at a special value costs a level of depth."""
    context, formula = goal
    if tests := _undecided(goal, open_questions(formula, context)):
        return attempt(Cases(tests[0]), goal, search)
    if not search.depth:
        return None
    known = free(formula).union(*map(free, context.facts))
    wanted = [
        test
        for wish in (*wishes, *_degenerate(goal))
        if free(wish) <= known
        for test in special_cases(wish, context)
    ]
    wanted += [
        fact.args[0] for fact in context.facts if isinstance(fact, Some) and fact.args and search.depth > 1
    ]
    deeper = search if search.depth > 1 and search.cases < 2 else search.shallower
    tries = _undecided(goal, iter(wanted))[:MOST_CASES]
    return first(attempt(Cases(test), goal, replace(deeper, cases=search.cases + 1)) for test in tries)


def _degenerate(goal: Goal) -> Iterator[Formula]:
    """An empty sum or a zero base keeps the normal form from going further."""
    context, formula = goal
    for whole in closed(formula, Total):
        if whole.ends[1] != S.Infinity and any(
            isinstance(atom.term, Total) for atom in context.normal(whole).atoms
        ):
            yield Unequal(whole.ends[1], whole.ends[0] - 1)
    for power in subterms(formula, Pow):
        if is_whole(power.exp) and not power.exp.is_Integer:
            yield Unequal(power.base)


def _undecided(goal: Goal, tests: Iterator[Formula]) -> list[Formula]:
    evident = goal.context.evident
    return [test for test in dict.fromkeys(tests) if not evident(test) and not evident(negation(test))]
