"""The four ways out of service: death (m), termination (t), disability (d) and retirement (r).

A rate is what a cause would do alone, and a probability what it does beside the others. Members retire at the
start of a year of age, after lT has counted them.
"""

from typing import Any

from sympy import Expr, Lambda, Product

from symbolic_pensions.actuarial.discrete.ages import j, n, x, y
from symbolic_pensions.actuarial.discrete.survival import lT, mortality_rate, pm
from symbolic_pensions.actuarial.quantity import function, quantity

__all__ = [
    "FROM_RATES",
    "dd",
    "disability_rate",
    "dm",
    "dr",
    "dt",
    "npd",
    "npt",
    "pd",
    "pr",
    "pt",
    "qd",
    "qd_uniform",
    "qm",
    "qm_uniform",
    "qr",
    "qt",
    "qt_uniform",
    "retirement_rate",
    "service_lives",
    "termination_rate",
]

_ALONE = "were it the only exit"
termination_rate = function("termination_rate", r"q^{\prime(t)}_{#1}", f"yearly rate of leaving, {_ALONE}")
disability_rate = function("disability_rate", r"q^{\prime(d)}_{#1}", f"yearly rate of disablement, {_ALONE}")
retirement_rate = function("retirement_rate", r"q^{\prime(r)}_{#1}", "rate of retirement on reaching the age")

pt = quantity("pt", x, 1 - termination_rate(x), "p^{(t)}_{#1}", "chance of escaping termination for a year")
pd = quantity("pd", x, 1 - disability_rate(x), "p^{(d)}_{#1}", "chance of escaping disability for a year")
pr = quantity("pr", x, 1 - retirement_rate(x), "p^{(r)}_{#1}", "chance of not retiring on reaching the age")
npt = quantity(
    "npt",
    (x, n),
    Product(pt(j), (j, x, x + n - 1)),
    "{}_{#2}p^{(t)}_{#1}",
    "chance of escaping termination through the term",
)
npd = quantity(
    "npd",
    (x, n),
    Product(pd(j), (j, x, x + n - 1)),
    "{}_{#2}p^{(d)}_{#1}",
    "chance of escaping disability through the term",
)


def _exits(cause: str, who: str) -> Any:
    """All who leave by the cause, whichever of a service table's two columns for them it is given."""
    meaning = f"{who} on the service table in the year of age"
    return function(f"d{cause}", f"d^{{({cause})}}_{{#1}}", meaning, all_exits=True)


dm = _exits("m", "deaths")
dt = _exits("t", "terminations")
dd = _exits("d", "disablements")
dr = _exits("r", "retirements")

qm = quantity("qm", x, dm(x) / lT(x), "q^{(m)}_{#1}", "chance that a member dies in service within the year")
qt = quantity("qt", x, dt(x) / lT(x), "q^{(t)}_{#1}", "chance that a member terminates within the year")
qd = quantity("qd", x, dd(x) / lT(x), "q^{(d)}_{#1}", "chance that a member is disabled within the year")
qr = quantity("qr", x, dr(x) / lT(x), "q^{(r)}_{#1}", "chance that a member retires on reaching the age")


def _uniform(rate: Expr, second: Expr, third: Expr) -> Expr:
    """A cause takes those who did not retire, times the year's mean share that the other two have spared."""
    return pr(x) * rate * (1 - (second + third) / 2 + second * third / 3)


_m, _t, _d = mortality_rate(x), termination_rate(x), disability_rate(x)
_EVEN = "if each cause alone acts evenly over the year"
qm_uniform = quantity(
    "qm_uniform", x, _uniform(_m, _t, _d), r"\hat{q}^{(m)}_{#1}", f"chance of death in service, {_EVEN}"
)
qt_uniform = quantity(
    "qt_uniform", x, _uniform(_t, _m, _d), r"\hat{q}^{(t)}_{#1}", f"chance of termination, {_EVEN}"
)
qd_uniform = quantity(
    "qd_uniform", x, _uniform(_d, _m, _t), r"\hat{q}^{(d)}_{#1}", f"chance of disablement, {_EVEN}"
)

service_lives = quantity(
    "service_lives",
    x,
    Product(pm(j) * pt(j) * pd(j) * pr(j), (j, y, x - 1)),
    r"\hat{l}^{(T)}_{#1}",
    "share of entrants still in service, built from the four rates",
)

# The service table that the four rates make, for `substitute` or for the `functions` of `lambdify`.
FROM_RATES = {
    lT: Lambda(x, service_lives(x)),
    dm: Lambda(x, service_lives(x) * qm_uniform(x)),
    dt: Lambda(x, service_lives(x) * qt_uniform(x)),
    dd: Lambda(x, service_lives(x) * qd_uniform(x)),
    dr: Lambda(x, service_lives(x) * retirement_rate(x)),
}
