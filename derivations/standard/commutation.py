"""Commutation functions."""

from .chapter import Chapter

section = Chapter("Commutation functions")
result = section.result

section.symbols("commutation", "The six columns", "D(x)", "N(x)", "S(x)", "C(x)", "M(x)", "R(x)")
result("commutation-endowment", "A pure endowment", "E(x, n) = D(x + n)/D(x)")
result("commutation-annuity", "A temporary annuity", "a_due(x, n) = (N(x) - N(x + n))/D(x)")
result(
    "commutation-insurance", "An endowment insurance", "A_endowment(x, n) = (M(x) - M(x + n) + D(x + n))/D(x)"
)
result("commutation-increasing-annuity", "An increasing annuity", "Ia_due(x) = S(x)/D(x)")
result("commutation-s", "S sums N", "S(x) = N(x) + S(x + 1)")
result("commutation-m", "The columns for death from those for life", "M(x) = D(x) - d*N(x)")
result("commutation-continuous", "The continuous columns", "M_bar(x) = D(x) - delta*N_bar(x)")
