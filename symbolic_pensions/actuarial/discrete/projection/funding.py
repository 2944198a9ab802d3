"""Contributions and the fund, from the group's yearly valuations."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from sympy import Dummy, Expr

from symbolic_pensions.actuarial.discrete.ages import n, t
from symbolic_pensions.actuarial.discrete.aggregate import total_cost
from symbolic_pensions.actuarial.discrete.interest import a_certain, i
from symbolic_pensions.actuarial.discrete.projection.inputs import Array, whole
from symbolic_pensions.actuarial.discrete.supplemental import SC_dollar, shortfall
from symbolic_pensions.actuarial.discrete.unfunded import (
    AL_plan,
    Assets,
    Cont,
    NC_plan,
    benefits_paid,
    expected_assets,
    loss,
)
from symbolic_pensions.kernel.syntax import unfold
from symbolic_pensions.numeric.lambdify import lambdify


def _function_of(values: tuple[Expr, ...], formula: Expr) -> Callable[..., Any]:
    """`formula` as a function of `values`, which may be such things as this year's fund."""
    arguments = {value: Dummy(real=True) for value in values}
    return lambdify(list(arguments.values()), unfold(formula).xreplace(arguments))


_annuity_certain = lambdify((n, i), a_certain(n))
_instalment = lambdify((shortfall, n, i), SC_dollar(0))
_share, _value = Dummy("share", real=True), Dummy("value", real=True)
_aggregate_cost = _function_of((_share, _value, Assets(t)), total_cost(_share, _value))
_closing_fund = _function_of((Assets(t), Cont(t), benefits_paid(t), i), expected_assets(t + 1))
_loss = _function_of(
    (AL_plan(t), AL_plan(t + 1), Assets(t), Assets(t + 1), NC_plan(t), Cont(t), benefits_paid(t), i), loss(t)
)


@dataclass(frozen=True, eq=False)
class Funding:
    """One cost method, year by year. Payments fall at the start of a year; the rest is as at its end."""

    normal_cost: Array
    past_service: Array
    fund: Array
    unfunded_liability: Array
    loss: Array

    @property
    def contribution(self) -> Array:
        return self.normal_cost + self.past_service


@dataclass(frozen=True, eq=False)
class Account:
    """What every method shares. A valuation has an extra item, which closes the last year."""

    opening_fund: float
    benefits: Array
    returns: Array
    interest: float

    def amortizing_losses(self, costs: Array, liabilities: Array, term: int, loss_term: int) -> Funding:
        """Pay the normal cost, the first unfunded liability over `term` and each loss over `loss_term`."""
        past_service, _ = self._amortize(liabilities[0] - self.opening_fund, term)
        loss_term = whole(loss_term, "loss_term", 1)
        per_unit = _instalment(1, loss_term, self.interest)
        funds, losses = self._opening_funds(), np.zeros(len(self.benefits))
        for year in range(len(self.benefits)):
            contribution = costs[year] + past_service[year]
            funds[year + 1] = self._fund_after(year, funds[year], contribution)
            ends = slice(year, year + 2)
            flows = costs[year], contribution, self.benefits[year]
            losses[year] = _loss(*liabilities[ends], *funds[ends], *flows, self.interest)
            past_service[year + 1 : year + 1 + loss_term] += losses[year] * per_unit
        return Funding(costs[:-1], past_service, funds[1:], (liabilities - funds)[1:], losses)

    def spreading_losses(self, liability: float, values: Array, shares: Array, term: int) -> Funding:
        """Freeze the first unfunded liability. The normal cost is a share of whatever else is due."""
        past_service, frozen = self._amortize(liability - self.opening_fund, term)
        funds, costs = self._opening_funds(), np.zeros(len(self.benefits))
        for year in range(len(self.benefits)):
            costs[year] = _aggregate_cost(shares[year], values[year], funds[year] + frozen[year])
            funds[year + 1] = self._fund_after(year, funds[year], costs[year] + past_service[year])
        return Funding(costs, past_service, funds[1:], frozen[1:], np.zeros_like(costs))

    def _opening_funds(self) -> Array:
        return np.full(len(self.benefits) + 1, self.opening_fund)

    def _fund_after(self, year: int, fund: float, contribution: float) -> float:
        return float(_closing_fund(fund, contribution, self.benefits[year], self.returns[year]))

    def _amortize(self, debt: float, term: int) -> tuple[Array, Array]:
        """The level payments of each year, and the balance before each."""
        left = np.maximum(whole(term, "term", 1) - np.arange(len(self.benefits) + 1), 0)
        payment = _instalment(debt, left[0], self.interest)
        return np.where(left[:-1] > 0, payment, 0.0), payment * _annuity_certain(left, self.interest)
