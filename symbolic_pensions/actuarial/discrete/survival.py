"""Survival on the life table l, where death is the only exit, and on the service table lT."""

from symbolic_pensions.actuarial.discrete.ages import n, r, x, y
from symbolic_pensions.actuarial.quantity import function, quantity
from symbolic_pensions.actuarial.standard.dialect import Dialect
from symbolic_pensions.actuarial.standard.mortality import deaths, failure, survival
from symbolic_pensions.numeric.assumptions import assume
from symbolic_pensions.prover.shared_names import share

__all__ = ["dT", "l", "lT", "mortality_rate", "npT", "npm", "pT", "pm", "qT"]

l = function("l", "l_{#1}", "lives on the life table", positive=True)
lT = function("lT", "l^{(T)}_{#1}", "members still in service on the service table", positive=True)
share(l)

_life, _service = Dialect(l), Dialect(lT)

pm = quantity("pm", x, _life(survival(x)), "p^{(m)}_{#1}", "chance of living one more year")
npm = quantity(
    "npm", (x, n), _life(survival(x, n)), "{}_{#2}p^{(m)}_{#1}", "chance of living through the term"
)
mortality_rate = quantity(
    "mortality_rate",
    x,
    _life.naming(survival, pm)(failure(x)),
    r"q^{\prime(m)}_{#1}",
    "yearly rate of death, were it the only exit",
)

pT = quantity("pT", x, _service(survival(x)), "p^{(T)}_{#1}", "chance of staying in service one more year")
npT = quantity(
    "npT",
    (x, n),
    _service(survival(x, n)),
    "{}_{#2}p^{(T)}_{#1}",
    "chance of staying in service through the term",
)
qT = quantity(
    "qT",
    x,
    _service.naming(survival, pT)(failure(x)),
    "q^{(T)}_{#1}",
    "chance of leaving service within the year, by any cause",
)
dT = quantity("dT", x, _service(deaths(x)), "d^{(T)}_{#1}", "exits from the service table within the year")

on_life_table, on_service_table = _life.naming(survival, npm), _service.naming(survival, npT)

# A formula that reads the service table is about a member. A liability still has a meaning at x = r.
assume("that the member is in service (x < r) or just retiring", x <= r, lT)
assume("that the member has entered (y <= x)", y <= x, lT)
assume("that a term is not negative (n >= 0)", n >= 0)
