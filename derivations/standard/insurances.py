"""Insurances, and the annuities that give them."""

from .annuities import at_least_one
from .chapter import Chapter

section = Chapter("Insurances")
result = section.result

section.symbols(
    "insurances",
    "Insurances",
    *(
        "A(x)",
        "A_term(x, n)",
        "A_endowment(x, n)",
        "A_mthly(x, m)",
        "A_bar(x)",
        "A_moment(x, 2)",
        "IA(x)",
        "DA_term(x, n)",
    ),
)
result(
    "insurance-by-rates",
    "An insurance from the yearly rates",
    "A(x) = sum(v^(k + 1)*p(x, k)*q(x + k), k, 0, oo)",
)
result(
    "insurance-by-force",
    "An insurance from the force",
    "A_bar(x) = integral(v^t*p(x, t)*mu(x + t), t, 0, oo)",
)
whole_life = result("insurance-annuity", "An insurance from an annuity", "A(x) = 1 - d*a_due(x)")
result(
    "insurance-annuity-continuous", "A continuous insurance from an annuity", "A_bar(x) = 1 - delta*a_bar(x)"
)
result(
    "endowment-annuity",
    "An endowment insurance from an annuity",
    "A_bar_endowment(x, n) = 1 - delta*a_bar(x, n)",
)
result(
    "insurance-annuity-mthly",
    "An m-thly insurance from an annuity",
    "A_mthly(x, m) = 1 - d_mthly(m)*a_due_mthly(x, m)",
)
result("term-annuities", "A term insurance from two annuities", "A_term(x, n) = v*a_due(x, n) - a(x, n)")
result("insurance-recursion", "The insurance, a year at a time", "A(x) = v*q(x) + v*p(x)*A(x + 1)")
result("term-and-deferred", "An insurance in two parts", "A(x) = A_term(x, n) + A_deferred(x, n)")
result(
    "doubled-force",
    "The second moment is the insurance at twice the force",
    "A_moment(x, 2) = A_at(x, 2*i + i^2)",
)
result(
    "second-moment-annuity",
    "The second moment from an annuity",
    "A_moment(x, 2) = 1 - (2*d - d^2)*a_due_moment(x, 2)",
)
below_one = result(
    "insurance-bound",
    "An insurance is worth no more than 1 due in a year",
    "A(x) <= v",
    proof=["A(x)", ("= 1 - d*a_due(x)", "by {}", whole_life), ("<= v", "by {}", at_least_one)],
)
result("increasing-insurance", "An increasing insurance from annuities", "IA(x) = a_due(x) - d*Ia_due(x)")
result(
    "insurances-up-and-down",
    "Increasing and decreasing insurances",
    "IA_term(x, n) + DA_term(x, n) = (n + 1)*A_term(x, n)",
)
result(
    "decreasing-layers",
    "A decreasing insurance is a stack of term insurances",
    "DA_term(x, n) = sum(A_term(x, k), k, 1, n)",
)
