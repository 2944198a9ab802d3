"""Life annuities."""

from .chapter import Chapter

section = Chapter("Life annuities")
result = section.result

section.symbols(
    "annuities",
    "Pure endowments and annuities",
    *("E(x, n)", "a_due(x)", "a(x, n)", "a_due_deferred(x, u)", "a_due_mthly(x, m)", "a_bar(x)", "Ia_due(x)"),
    *("a_due_guaranteed(x, n)", "s_due(x, n)"),
)
result("endowments-multiply", "A pure endowment over two periods", "E(x, n + u) = E(x, n)*E(x + n, u)")
result("annuity-recursion", "The annuity, a year at a time", "a_due(x) = 1 + v*p(x)*a_due(x + 1)")
result("due-and-immediate", "In advance and in arrears", "a_due(x) = 1 + a(x)")
result(
    "temporary-immediate",
    "A temporary annuity in arrears",
    "a_mthly(x, n, m) = a_due_mthly(x, n, m) - (1 - E(x, n))/m",
)
result("deferred-annuity", "A deferred annuity", "a_due_deferred(x, u) = E(x, u)*a_due(x + u)")
result("temporary-and-deferred", "An annuity in two parts", "a_bar(x) = a_bar(x, n) + a_bar_deferred(x, n)")
result(
    "guaranteed", "A guaranteed annuity", "a_due_guaranteed(x, n) = a_due_certain(n) + a_due(x) - a_due(x, n)"
)
at_least_one = result("at-least-one", "The first payment is certain", "a_due(x) >= 1")
result("below-certain", "Mortality cannot make an annuity dearer", "a_due(x, n) <= a_due_certain(n)")
result(
    "annuities-up-and-down",
    "Increasing and decreasing annuities",
    "Ia_due(x, n) + Da_due(x, n) = (n + 1)*a_due(x, n)",
)
result(
    "annuity-by-age",
    "How an annuity changes with age",
    "diff(a_bar(x), x) = (delta + mu(x))*a_bar(x) - 1",
    "smooth_at(l, x)",
)
result("annuity-by-interest", "How an annuity changes with interest", "diff(a_due(x), i) = -v*Ia(x)")
result(
    "continuous-below-due",
    "Paying continuously is worth no more than paying in advance",
    "a_bar(x) <= a_due(x)",
    proof=[
        "a_bar(x)",
        ("= sum(integral(v^(k + s)*p(x, k + s), s, 0, 1), k, 0, oo)", "a year at a time"),
        ("<= sum(v^k*p(x, k), k, 0, oo)", "neither factor rises"),
        ("= a_due(x)", "by definition"),
    ],
)
result(
    "continuous-above-immediate",
    "Paying continuously is worth no less than paying in arrears",
    "a_bar(x) >= a(x)",
    proof=[
        "a_bar(x)",
        ("= sum(integral(v^(k + s)*p(x, k + s), s, 0, 1), k, 0, oo)", "a year at a time"),
        (">= sum(v^(k + 1)*p(x, k + 1), k, 0, oo)", "neither factor rises"),
        ("= a(x)", "by definition"),
    ],
)
