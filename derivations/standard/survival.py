"""The life table, the force of mortality and the expectation of life."""

from .chapter import Chapter

section = Chapter("Survival")
result = section.result

section.symbols(
    "table",
    "The functions of a life table",
    "p(x, t)",
    "q_deferred(x, t, u)",
    "d(x)",
    "mu(x)",
    "density(x, t)",
)
result("probability", "Survival is a probability", "0 <= p(x, t) <= 1")
result("survival-multiplies", "Survival over two periods", "p(x, t + u) = p(x, t)*p(x + t, u)")
result("deferred-death", "Death after a deferral", "q_deferred(x, t, u) = p(x, u)*q(x + u, t)")
result(
    "from-birth",
    "Survival from any age, by survival from birth",
    "survival(x, t) = survival(0, x + t)/survival(0, x)",
)
result("all-die", "Everybody dies", "sum(d(x + k), k, 0, oo) = l(x)")
result(
    "survival-by-force",
    "Survival from the force",
    "p(x, n) = exp(-integral(mu(x + t), t, 0, n))",
    "l(x + n) > 0",
)
result(
    "death-by-force", "The chance of death from the force", "q(x, n) = integral(p(x, t)*mu(x + t), t, 0, n)"
)
result("density", "The density of the lifetime", "density(x, t) = p(x, t)*mu(x + t)", "smooth_at(l, x + t)")
result(
    "survival-by-age",
    "How survival changes with age",
    "diff(p(x, t), x) = p(x, t)*(mu(x) - mu(x + t))",
    "smooth_at(l, x)",
    "smooth_at(l, x + t)",
)

section.symbols("expectations", "Expectations of life", "e(x)", "e_complete(x)", "L(x)", "T(x)", "m(x)")
result("curtate-recursion", "The curtate expectation, a year at a time", "e(x) = p(x)*(1 + e(x + 1))")
result(
    "complete-split",
    "The complete expectation in two parts",
    "e_complete(x) = e_complete(x, n) + p(x, n)*e_complete(x + n)",
)
result("limiting-age", "A sum for life stops at the limiting age", "e(x) = sum(p(x, k), k, 1, omega - x - 1)")
result("years-per-life", "The years lived for each life", "e_complete(x) = T(x)/l(x)")
result("years-by-year", "The years lived, a year of age at a time", "T(x) = sum(L(x + k), k, 0, oo)")
result("central-rate", "The central rate is deaths for each year lived", "m(x) = d(x)/L(x)")
result("central-rate-bound", "The central rate is at least the yearly rate", "m(x) >= q(x)")
result(
    "expectation-by-age",
    "How the expectation changes with age",
    "diff(e_complete(x), x) = mu(x)*e_complete(x) - 1",
    "smooth_at(l, x)",
)
result(
    "complete-above-curtate",
    "The complete expectation is at least the curtate one",
    "e_complete(x) >= e(x)",
    proof=[
        "e_complete(x)",
        ("= sum(integral(p(x, k + s), s, 0, 1), k, 0, oo)", "a year at a time"),
        (">= sum(p(x, k + 1), k, 0, oo)", "survival never rises"),
        ("= e(x)", "by definition"),
    ],
)
