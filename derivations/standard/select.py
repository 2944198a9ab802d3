"""Select lives."""

from .chapter import Chapter

section = Chapter(
    "Select lives",
    "A select table is taken to be smooth, both in the age at selection and in the time since.",
)
result = section.result

section.symbols("select", "Select functions", "p_selected(x, s, t)", "a_due_select(x)")
result(
    "select-survival", "Survival over two periods", "p_select(x, t + u) = p_select(x, t)*p_selected(x, t, u)"
)
result(
    "select-recursion",
    "A select annuity, a year at a time",
    "a_due_select(x, n) = 1 + v*p_select(x)*a_due_selected(x, 1, n - 1)",
)
result(
    "select-insurance",
    "A select insurance from an annuity",
    "A_endowment_select(x, n) = 1 - d*a_due_select(x, n)",
)
result(
    "select-and-ultimate",
    "After the select period, the ultimate table applies",
    "a_due_selected(x, s, n) = a_due(x + s, n)",
    "forall(ls(x, t) = l(x + t), t, s, oo)",
)
