"""Which tactic to try on which goal, and in what order."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from symbolic_pensions.kernel.rules import Goal
from symbolic_pensions.kernel.terms import Unequal
from symbolic_pensions.kernel.theorem import Proof
from symbolic_pensions.prover import goals
from symbolic_pensions.prover.script import Script
from symbolic_pensions.prover.search import CLAIM, CONDITION, FULL_DEPTH, Search, Tactic
from symbolic_pensions.prover.tactics.alternative import by_alternative
from symbolic_pensions.prover.tactics.arithmetic import by_arithmetic
from symbolic_pensions.prover.tactics.average import by_average
from symbolic_pensions.prover.tactics.binomial import by_binomial
from symbolic_pensions.prover.tactics.bound import by_bound
from symbolic_pensions.prover.tactics.cases import by_cases
from symbolic_pensions.prover.tactics.combination import by_combination
from symbolic_pensions.prover.tactics.constant import by_constant
from symbolic_pensions.prover.tactics.constant_laws import by_constant_laws
from symbolic_pensions.prover.tactics.continuity import by_continuity
from symbolic_pensions.prover.tactics.coupled_equations import by_coupled_equations
from symbolic_pensions.prover.tactics.deaths import by_deaths
from symbolic_pensions.prover.tactics.decay import by_decay
from symbolic_pensions.prover.tactics.differentiation import by_differentiation
from symbolic_pensions.prover.tactics.divergence import by_divergence
from symbolic_pensions.prover.tactics.each_term import by_each_term
from symbolic_pensions.prover.tactics.equal_body import by_equal_body
from symbolic_pensions.prover.tactics.exhaustion import by_exhaustion
from symbolic_pensions.prover.tactics.falling_table import by_falling_table
from symbolic_pensions.prover.tactics.folding import by_folding
from symbolic_pensions.prover.tactics.forall_induction import by_forall_induction
from symbolic_pensions.prover.tactics.given_limit import by_given_limit
from symbolic_pensions.prover.tactics.growing_range import by_growing_range
from symbolic_pensions.prover.tactics.hopital import by_hopital
from symbolic_pensions.prover.tactics.induction import by_induction
from symbolic_pensions.prover.tactics.instalments import by_instalments
from symbolic_pensions.prover.tactics.integrating_factor import by_integrating_factor
from symbolic_pensions.prover.tactics.introduction import by_introduction
from symbolic_pensions.prover.tactics.known_terms import by_known_terms
from symbolic_pensions.prover.tactics.limit_value import by_limit_value
from symbolic_pensions.prover.tactics.limits_of_parts import by_limits_of_parts
from symbolic_pensions.prover.tactics.margin import by_margin
from symbolic_pensions.prover.tactics.mean_lifetime import by_mean_lifetime
from symbolic_pensions.prover.tactics.merging import by_merging
from symbolic_pensions.prover.tactics.normal_form import by_normal_form
from symbolic_pensions.prover.tactics.opposite_signs import by_opposite_signs
from symbolic_pensions.prover.tactics.own_signs import by_own_signs
from symbolic_pensions.prover.tactics.parts import by_parts
from symbolic_pensions.prover.tactics.pieces import by_pieces
from symbolic_pensions.prover.tactics.pointwise import by_pointwise
from symbolic_pensions.prover.tactics.reciprocal import by_reciprocal
from symbolic_pensions.prover.tactics.regrouping import by_regrouping
from symbolic_pensions.prover.tactics.rewriting import by_rewriting
from symbolic_pensions.prover.tactics.riemann import by_riemann
from symbolic_pensions.prover.tactics.root import by_root
from symbolic_pensions.prover.tactics.several_comparisons import by_several_comparisons
from symbolic_pensions.prover.tactics.shifted_power import by_shifted_power
from symbolic_pensions.prover.tactics.signs import by_signs
from symbolic_pensions.prover.tactics.slope import by_slope
from symbolic_pensions.prover.tactics.smooth_piece import by_smooth_piece
from symbolic_pensions.prover.tactics.solution import by_solution
from symbolic_pensions.prover.tactics.splitting import by_splitting
from symbolic_pensions.prover.tactics.squeeze import by_squeeze
from symbolic_pensions.prover.tactics.substitution import by_substitution
from symbolic_pensions.prover.tactics.table_end import by_table_end
from symbolic_pensions.prover.tactics.tangent import by_tangent
from symbolic_pensions.prover.tactics.uniform_bound import by_uniform_bound
from symbolic_pensions.prover.tactics.unknown_limit import by_unknown_limit
from symbolic_pensions.prover.tactics.vanishing import by_vanishing
from symbolic_pensions.prover.tactics.variance import by_variance
from symbolic_pensions.prover.tactics.years import by_years


class Row(NamedTuple):
    """Try the tactic on each goal that fits, if the search may still go from `least` to `most` deep."""

    tactic: Tactic
    fits: Callable[[Goal], bool]
    least: int = 0
    most: int = CLAIM
    effort: int = 0
    final: bool = False  # a goal that fits gets no later row


def _comparisons(effort: int) -> Iterator[Row]:
    for tactic, least in ((by_signs, 1), (by_merging, 1), (by_average, 1), (by_tangent, 1), (by_slope, 2)):
        yield Row(tactic, goals.is_inequality, max(least, effort + 1), effort=effort)


OPENING = (
    by_falling_table,
    by_coupled_equations,
)  # once, on the hypotheses: they add lemmas for the claim and its conditions
TACTICS = (
    Row(by_arithmetic, goals.is_known),
    # The claim and its conditions first.
    Row(by_arithmetic, goals.is_any, CONDITION, CONDITION),
    Row(by_folding, goals.is_any, CONDITION),
    Row(by_substitution, goals.is_any, CONDITION),
    Row(by_constant_laws, goals.is_any, CLAIM),
    Row(by_combination, goals.is_equation, CLAIM),
    Row(by_arithmetic, goals.is_inequality, CLAIM, effort=1),
    Row(by_rewriting, goals.is_any, CLAIM, effort=1),
    Row(by_arithmetic, goals.is_known, CONDITION),
    # "And", "if" and "for all".
    Row(by_introduction, goals.is_compound),
    Row(by_forall_induction, goals.is_whole_forall, 2),
    # Convergence.
    Row(by_known_terms, goals.is_convergence),
    Row(by_regrouping, goals.is_convergence),
    Row(by_deaths, goals.is_convergence, 1),
    Row(by_each_term, goals.is_convergence, 1),
    Row(by_bound, goals.is_convergence, 1),
    Row(by_uniform_bound, goals.is_convergence, 1),
    Row(by_exhaustion, goals.is_convergence, 1),
    Row(by_margin, goals.is_around),
    # Limits.
    Row(by_limit_value, goals.tends_to_a_value),
    Row(by_divergence, goals.tends_to_infinity),
    Row(by_given_limit, goals.is_limit),
    Row(by_continuity, goals.is_limit),
    Row(by_hopital, goals.is_limit_at_a_point),
    Row(by_decay, goals.is_limit_at_infinity),
    Row(by_growing_range, goals.is_limit_at_infinity),
    Row(by_riemann, goals.is_limit_at_infinity),
    Row(by_instalments, goals.is_limit_at_infinity),
    Row(by_shifted_power, goals.is_limit_at_infinity),
    Row(by_limits_of_parts, goals.is_limit),
    Row(by_equal_body, goals.is_limit),
    Row(by_reciprocal, goals.is_limit_at_infinity),
    Row(by_squeeze, goals.is_limit_at_infinity),
    Row(by_vanishing, goals.is_limit_at_infinity),
    Row(by_unknown_limit, goals.is_limit),
    # Equations and inequalities: first what is quick.
    Row(by_normal_form, goals.is_equation),
    Row(by_arithmetic, goals.is_inequality),
    Row(by_arithmetic, goals.is_about_numbers, final=True),
    Row(by_arithmetic, goals.is_smoothness, effort=1),
    Row(by_smooth_piece, goals.is_smoothness, final=True),
    Row(by_years, goals.is_relation, 2),
    Row(by_own_signs, goals.is_inequality, 1),
    Row(by_arithmetic, goals.is_algebraic_inequality, most=2, effort=1, final=True),
    # Rewrite the goal, and tell its pieces apart.
    Row(by_substitution, goals.is_relation),
    Row(by_differentiation, goals.is_relation, 1),
    Row(by_rewriting, goals.is_relation, 1),
    Row(by_combination, goals.is_equation_in_pieces, 1),
    Row(by_arithmetic, goals.is_inequality_in_pieces, 1, effort=1),
    Row(by_pieces, goals.has_ranges_and_pieces, 1, final=True),
    # Equations.
    Row(by_binomial, goals.is_equation, 2),
    Row(by_induction, goals.has_squared_sums, 3),
    Row(by_induction, goals.follows_a_recursion, 3),
    Row(by_combination, goals.is_equation, effort=1),
    Row(by_table_end, goals.is_equation, 1),
    Row(by_integrating_factor, goals.is_equation, 2),
    Row(by_constant, goals.is_equation, 3),
    Row(by_solution, goals.is_equation, 3),
    Row(by_combination, goals.is_equation, 1, effort=2),
    Row(by_arithmetic, goals.is_equation, effort=1),
    Row(by_pointwise, goals.is_equation, 1),
    Row(by_induction, goals.is_equation, 2),
    Row(by_opposite_signs, goals.is_equation, 2),
    Row(by_root, goals.is_relation, 3),
    # Inequalities. Shallow lemmas come first, as most goals need no others and deep ones are dear.
    Row(by_arithmetic, goals.is_inequality, effort=1),
    Row(by_arithmetic, goals.is_exponential_inequality, most=0, effort=2),
    Row(by_table_end, goals.is_alternatives, 2),
    Row(by_alternative, goals.is_alternatives, 1),
    Row(by_variance, goals.is_inequality, 2),
    Row(by_mean_lifetime, goals.is_exponential_inequality, 2),
    *_comparisons(effort=0),
    Row(by_parts, goals.is_inequality, 2),
    *_comparisons(effort=1),
    *_comparisons(effort=2),
    Row(by_several_comparisons, goals.is_inequality, 1),
    Row(by_table_end, goals.is_inequality, 2),
    Row(by_solution, goals.is_inequality, 2),
    Row(by_splitting, goals.is_inequality, 2),
    Row(by_induction, goals.is_inequality, 2),
    # Last, cases.
    Row(by_pieces, goals.has_pieces, final=True),
    Row(by_cases, goals.is_relation, 1),
)


def new_search(depth: int = FULL_DEPTH) -> Search:
    return Search(_solve, depth)


def _solve(goal: Goal, search: Search) -> Proof | None:
    """Go down the table. Once a tactic has rewritten the goal, the later rows get the new one."""
    script, notes = Script(goal), search.notes
    for row in TACTICS:
        if row.least <= search.depth <= row.most and row.fits(script.goal):
            outcome = search.run(row.tactic, script.goal, row.effort)
            if isinstance(outcome, Proof):
                del notes.needed[search.first_need :]
                return script.closed_by(outcome)
            if outcome is not None:
                script.extend(outcome)
            if row.final:
                break
    notes.unproved[goal] = script.goal
    if isinstance(goal.formula, Unequal):
        notes.needed.insert(search.first_need, goal.formula)
    return None
