"""Multiple decrements, and their single-decrement tables."""

from functools import partial

from sympy import Lambda, Max

from symbolic_pensions import symbol
from symbolic_pensions.actuarial.standard import l, leavers

from .chapter import Chapter

# Alone, one cause would empty the table evenly by age 100, and the other by age 120.
_age = symbol("y")
_to_go = Max(0, 100 - _age)
_TWO_LINES = {
    l: Lambda(_age, _to_go * (_to_go + 20)),
    leavers("1"): Lambda(_age, _to_go**2 / 2 + 20 * _to_go),
    leavers("2"): Lambda(_age, _to_go**2 / 2),
}

section = Chapter(
    "Multiple decrements",
    "The table is split by the cause by which each life will leave. Each part is itself a life table.",
)
result = partial(section.result, assume=["decrements=2"])

section.symbols(
    "decrements", "One cause among others, and alone", "q_cause_1(x, t)", "mu_cause_1(x)", "p_single_1(x, t)"
)
result("causes-add", "The chances of the causes add", "q_total(x, t) = q_cause_1(x, t) + q_cause_2(x, t)")
result(
    "forces-add",
    "The forces of the causes add",
    "mu_total(x) = mu_cause_1(x) + mu_cause_2(x)",
    "smooth_at(l_1, x)",
    "smooth_at(l_2, x)",
    "smooth_at(l, x)",
)
result(
    "cause-by-force",
    "The chance of a cause from its force",
    "q_cause_1(x, n) = integral(p_total(x, t)*mu_cause_1(x + t), t, 0, n)",
)
result(
    "insurance-by-cause",
    "An insurance split by cause",
    "A_bar_term(x, n) = A_bar_term_cause_1(x, n) + A_bar_term_cause_2(x, n)",
)
result(
    "single-tables-multiply",
    "Survival is the product of the single-decrement tables",
    "p_total(x, n) = p_single_1(x, n)*p_single_2(x, n)",
    proof=[
        (
            "integral(mu_cause_1(x + t), t, 0, n) + integral(mu_cause_2(x + t), t, 0, n)"
            " = -log(p_total(x, n))",
            "the forces add",
        ),
        ("p_total(x, n) = p_single_1(x, n)*p_single_2(x, n)", "take exponentials"),
    ],
)
result(
    "udd-multiple",
    "A single-decrement rate, if each cause is uniform among the others",
    "p_single_1(x) = p_total(x)^(q_cause_1(x)/q_total(x))",
    "q_total(x) > 0",
    assume=["decrements=2", "udd-multiple"],
)
_AMONG_OTHERS = "integral(p_single_2(x, t)*p_single_1(x, t)*mu_cause_1(x + t), t, 0, 1)"
by_single_tables = result(
    "cause-by-single-tables",
    "The chance of a cause from the single-decrement tables",
    f"q_cause_1(x) = {_AMONG_OTHERS}",
    "l(x + 1) > 0",
    hints=_TWO_LINES,
)
two_lines = result(
    "two-straight-lines",
    "That integral, if both tables are straight lines",
    f"{_AMONG_OTHERS} = q_single_1(x)*(1 - q_single_2(x)/2)",
    "l(x + 1) > 0",
    "forall(p_single_1(x, s) = 1 - s*q_single_1(x), s, 0, 1)",
    "forall(p_single_2(x, s) = 1 - s*q_single_2(x), s, 0, 1)",
    assume=None,
    proof=[
        _AMONG_OTHERS,
        ("= integral((1 - t*q_single_2(x))*p_single_1(x, t)*mu_cause_1(x + t), t, 0, 1)", "the second line"),
        ("= 1 - p_single_1(x)*p_single_2(x) - q_single_2(x)*integral(p_single_1(x, t), t, 0, 1)", "by parts"),
        ("= q_single_1(x)*(1 - q_single_2(x)/2)", "the first line"),
    ],
    hints=_TWO_LINES,
)
result(
    "udd-single",
    "The chance of a cause, if each is uniform in its single-decrement table",
    "q_cause_1(x) = q_single_1(x)*(1 - q_single_2(x)/2)",
    assume=["decrements=2", "udd-single"],
    proof=[
        "q_cause_1(x)",
        (f"= {_AMONG_OTHERS}", "by {}", by_single_tables),
        ("= q_single_1(x)*(1 - q_single_2(x)/2)", "by {}", two_lines),
    ],
    hints=_TWO_LINES,
)
