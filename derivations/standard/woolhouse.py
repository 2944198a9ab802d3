"""Woolhouse's formula is an approximation. These are the exact statements behind its terms."""

from sympy import Lambda, Max

from symbolic_pensions import symbol
from symbolic_pensions.actuarial.standard import i, l

from .chapter import Chapter

_age = symbol("y")

section = Chapter(
    "Woolhouse's terms",
    "Woolhouse's formula for an m-thly annuity is an approximation. It is exact where the discounted "
    "chance of survival is a polynomial of low degree.",
)
result = section.result

result(
    "woolhouse-two-terms",
    "Two terms are exact if the discounted survivors are linear within the year",
    "a_due_mthly(x, 1, m) = 1 - (m - 1)/(2*m)*(1 - E(x, 1))",
    "forall(D(x + s) = (1 - s)*D(x) + s*D(x + 1), s, 0, 1)",
    hints={l: Lambda(_age, Max(0, 110 - _age) * (1 + i) ** _age), i: 0.005},
)
result(
    "woolhouse-any-table",
    "What two terms leave out, on any table",
    "a_bar(x, 1) = 1 - (1 - E(x, 1))/2 + integral((t - 1/2)*(delta + mu(x + t))*E(x, t), t, 0, 1)",
    "l(x + 1) > 0",
)
result(
    "woolhouse-three-terms",
    "Three terms are exact for a cubic",
    "sum(f(k/m), k, 0, m*n - 1)/m = sum(f(k), k, 0, n - 1) - (m - 1)/(2*m)*(f(0) - f(n))"
    " + (m^2 - 1)/(12*m^2)*(f'(0) - f'(n))",
    "forall(f(t) = a + b*t + c*t^2 + g*t^3, t)",
    "m >= 1",
    "n >= 0",
    "integer(m, n)",
)
result(
    "woolhouse-slope",
    "The slope in the third term",
    "diff(E(x, t), t) = -(delta + mu(x + t))*E(x, t)",
    "smooth_at(l, x + t)",
)
result(
    "woolhouse-remainder",
    "What three terms leave out of a continuous annuity over a year",
    "integral(f(t), t, 0, 1) = f(0) - (f(0) - f(1))/2 + (f'(0) - f'(1))/12"
    " + integral(t^2*(1 - t)^2*f''''(t), t, 0, 1)/24",
    proof=[
        "integral(t^2*(1 - t)^2*f''''(t), t, 0, 1)",
        ("= integral((2 - 12*t + 12*t^2)*f''(t), t, 0, 1)", "by parts, twice"),
        ("= 2*(f'(1) - f'(0)) - 12*(f(0) + f(1)) + 24*integral(f(t), t, 0, 1)", "and twice more"),
    ],
)
result("woolhouse-alpha", "At low interest, uniform deaths give the first term", "limit(alpha(m), i, 0) = 1")
result(
    "woolhouse-beta",
    "At low interest, uniform deaths give the second term",
    "limit(beta(m), i, 0) = (m - 1)/(2*m)",
)
