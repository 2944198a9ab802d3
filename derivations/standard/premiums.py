"""Net premiums."""

from .chapter import Chapter
from .insurances import below_one, whole_life

section = Chapter("Net premiums")
result = section.result

section.symbols(
    "premiums", "Net level premiums", "P(x)", "P_endowment(x, n)", "P_limited(x, h)", "P_bar_A_bar(x)"
)
result(
    "equivalence",
    "The mean loss, which the net premium makes 0",
    "E(v^(K(x) + 1) - P*a_due_certain(K(x) + 1)) = A(x) - P*a_due(x)",
)
result("premium-annuity", "The premium from the annuity", "P(x) = 1/a_due(x) - d")
result(
    "premium-insurance",
    "The premium from the insurance",
    "P(x) = d*A(x)/(1 - A(x))",
    proof=[("A(x) < 1", "by {}", below_one), ("P(x) = d*A(x)/(1 - A(x))", "by {}", whole_life)],
)
result("premium-continuous", "The continuous premium", "P_bar_A_bar(x) = 1/a_bar(x) - delta")
result(
    "premium-endowment", "An endowment insurance in two parts", "P_endowment(x, n) = P_term(x, n) + P_E(x, n)"
)
result(
    "premium-pension",
    "The premium for a deferred annuity",
    "P_a_due_deferred(x, n) = N(x + n)/(N(x) - N(x + n))",
)
