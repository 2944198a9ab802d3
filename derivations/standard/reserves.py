"""Net premium reserves."""

from .chapter import Chapter
from .insurances import below_one, whole_life

section = Chapter("Reserves")
result = section.result

section.symbols("reserves", "Prospective reserves", "V(x, t)", "V_endowment(x, n, t)", "V_bar_A_bar(x, t)")
result("reserve-at-issue", "A reserve starts at 0", "V(x, 0) = 0")
result("reserve-at-maturity", "An endowment's reserve ends at 1", "V_endowment(x, n, n) = 1")
result("reserve-annuities", "The reserve from annuities", "V(x, t) = 1 - a_due(x + t)/a_due(x)")
result(
    "reserve-insurances",
    "The reserve from insurances",
    "V(x, t) = (A(x + t) - A(x))/(1 - A(x))",
    proof=[("A(x) < 1", "by {}", below_one), ("V(x, t) = (A(x + t) - A(x))/(1 - A(x))", "by {}", whole_life)],
)
result("paid-up", "Once premiums have stopped", "V_limited(x, t, h) = A(x + t)", "t >= h")
result(
    "retrospective",
    "The prospective reserve equals the retrospective one",
    "V(x, t) = P(x)*s_due(x, t) - A_term(x, t)/E(x, t)",
)
result(
    "retrospective-continuous",
    "Prospective equals retrospective, continuously",
    "V_bar_A_bar(x, t) = P_bar_A_bar(x)*s_bar(x, t) - A_bar_term(x, t)/E(x, t)",
)
result(
    "reserve-recursion",
    "The reserve, a year at a time",
    "(V(x, t) + P(x))*(1 + i) = q(x + t) + p(x + t)*V(x, t + 1)",
)
result(
    "savings-and-risk",
    "A premium is savings and the cost of the amount at risk",
    "P_term(x, n) = v*V_term(x, n, t + 1) - V_term(x, n, t) + v*q(x + t)*(1 - V_term(x, n, t + 1))",
)
result(
    "thiele",
    "Thiele's equation",
    "diff(V_bar_A_bar(x, t), t) = delta*V_bar_A_bar(x, t) + P_bar_A_bar(x)"
    " - mu(x + t)*(1 - V_bar_A_bar(x, t))",
    "smooth_at(l, x + t)",
)
result(
    "thiele-endowment",
    "Thiele's equation for an endowment insurance",
    "diff(V_bar_A_bar_endowment(x, n, t), t) = delta*V_bar_A_bar_endowment(x, n, t)"
    " + P_bar_A_bar_endowment(x, n) - mu(x + t)*(1 - V_bar_A_bar_endowment(x, n, t))",
    "smooth_at(l, x + t)",
    "smooth_at(l, x + n)",
)
