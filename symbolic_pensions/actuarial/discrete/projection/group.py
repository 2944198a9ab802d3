"""A projection of the whole group: the members' values added up, and funded by each method."""

from collections.abc import Mapping

import numpy as np
from sympy import Expr

from symbolic_pensions.actuarial.discrete.ages import r, x
from symbolic_pensions.actuarial.discrete.annuities import a_increasing, cola, saT
from symbolic_pensions.actuarial.discrete.benefits import B
from symbolic_pensions.actuarial.discrete.cost_methods import AL_CP, METHODS
from symbolic_pensions.actuarial.discrete.liabilities import PTL, PVFB
from symbolic_pensions.actuarial.discrete.payment_forms import paid_as
from symbolic_pensions.actuarial.discrete.projection import inputs
from symbolic_pensions.actuarial.discrete.projection.basis import Assumptions, Plan
from symbolic_pensions.actuarial.discrete.projection.funding import Account, Funding
from symbolic_pensions.actuarial.discrete.projection.inputs import Array
from symbolic_pensions.actuarial.discrete.projection.members import Entrants, head_count
from symbolic_pensions.actuarial.discrete.projection.valuation import Valuation
from symbolic_pensions.actuarial.discrete.salary import s

_pension_paid = B(r) * (1 + cola) ** (x - r)


class Projection:
    """A plan followed for `years`. Each result is an array with an item for each year, from year 1.

    `entrants` join each year: a number, or a function of the year. `members` gives the count by age at
    the start of year 1, that year's entrants included; without it the group starts stationary.
    `returns` and `pay_inflation` map years to actual rates, where these differ from the assumed ones.
    """

    def __init__(
        self,
        plan: Plan,
        assumptions: Assumptions,
        *,
        years: int,
        entrants: Entrants,
        entry_salary: float,
        members: Mapping[int, float] | None = None,
        fund: float = 0.0,
        returns: Mapping[int, float] | None = None,
        pay_inflation: Mapping[int, float] | None = None,
    ) -> None:
        if not isinstance(plan, Plan) or not isinstance(assumptions, Assumptions):
            raise TypeError("a projection takes a Plan and then its Assumptions")
        years = inputs.whole(years, "years", 1)
        if inputs.number(entry_salary, "entry_salary") <= 0:
            raise ValueError(f"entry_salary must be positive, not {entry_salary}")
        rises = inputs.yearly_rates(pay_inflation, assumptions.pay_inflation, years, "pay_inflation")
        earned = inputs.yearly_rates(returns, assumptions.interest, years, "returns")
        self._valuation = Valuation(plan, assumptions, float(entry_salary), rises)

        # The valuation that closes the last year is that of the year after it.
        counts = head_count(plan, assumptions, years + 1, entrants, members)
        ages = plan.entry_age + np.arange(counts.shape[1])
        working = ages < plan.retirement_age
        self._working_ages, self._working = ages[working], counts[:, working]
        pensions = counts[:, ~working] * self._valuation.of(_pension_paid, ages[~working])
        self._pension_values = pensions * self._valuation.of(a_increasing(x), ages[~working])

        self.year = np.arange(1, years + 1)
        self.actives: Array = self._working.sum(axis=1)[:-1]
        self.pensioners: Array = counts[:-1, ~working].sum(axis=1)
        self.payroll: Array = self._over_actives(s(x))[:-1]
        self.benefits: Array = pensions.sum(axis=1)[:-1]
        self.termination_liability: Array = self._over_members(PTL(x))[1:]
        opening = inputs.amount(fund, "fund")
        self._account = Account(opening, self.benefits.copy(), earned, assumptions.interest)

    def terminal_funding(self, *, term: int = 10, loss_term: int = 15) -> Funding:
        """Buy each pension on the day it starts."""
        new, earlier = self._pension_values[:, 0].copy(), self._pension_values[:, 1:].sum(axis=1)
        return self._account.amortizing_losses(new, earlier, term, loss_term)

    def individual(self, method: str, *, term: int = 30, loss_term: int = 15) -> Funding:
        """Fund by "AB", "BD", "BP", "CD" or "CP" of `cost_methods`. "BD" is projected unit credit."""
        if method not in METHODS:
            raise ValueError(f"the method must be one of {', '.join(METHODS)}, not {method!r}")
        costs = self._over_actives(paid_as(METHODS[method].NC(x), a_increasing))
        liabilities = self._over_members(METHODS[method].AL(x))
        return self._account.amortizing_losses(costs, liabilities, term, loss_term)

    def frozen_initial_liability(self, *, term: int = 30) -> Funding:
        """Amortize the first entry age liability, and spread all else over future salaries."""
        payroll, salaries = self._over_actives(s(x)), self._over_actives(s(x) * saT(x, r - x))
        # With nobody left in service there are no later salaries to wait for.
        shares = np.divide(payroll, salaries, out=np.ones_like(salaries), where=salaries > 0)
        liability = self._over_members(AL_CP(x))[0]
        return self._account.spreading_losses(liability, self._over_members(PVFB(x)), shares, term)

    def _over_actives(self, formula: Expr) -> Array:
        total: Array = (self._working * self._valuation.of(formula, self._working_ages)).sum(axis=1)
        return total

    def _over_members(self, liability: Expr) -> Array:
        """A liability for the active members, plus the value of the pensions in payment."""
        retired: Array = self._pension_values.sum(axis=1)
        return self._over_actives(paid_as(liability, a_increasing)) + retired
