"""Five ways to value a fund more smoothly than the market does."""

from sympy import Max, Min, Sum

from symbolic_pensions.actuarial.discrete.ages import j, k, n, t
from symbolic_pensions.actuarial.discrete.interest import i
from symbolic_pensions.actuarial.discrete.unfunded import Cont, benefits_paid
from symbolic_pensions.actuarial.quantity import function, quantity, symbol

__all__ = [
    "AV",
    "BV",
    "CG",
    "MV",
    "AV_average_ratio",
    "AV_corridor",
    "AV_moving_average",
    "AV_weighted",
    "AV_write_up",
    "corridor",
    "income",
    "market_weight",
    "net_inflow",
]

MV = function("MV", "(MV)_{#1}", "the fund at market prices as the year starts", positive=True)
BV = function("BV", "(BV)_{#1}", "the fund at cost as the year starts", positive=True)
AV = function("AV", "(AV)_{#1}", "the fund as the actuary values it, by any method")
income = function("income", "(Inc)_{#1}", "interest and dividends received in the year")
market_weight = symbol("market_weight", r"\lambda", "weight given to market value")
corridor = symbol("corridor", r"\epsilon", "how far a value may stray from market, as a share of market")

net_inflow = quantity(
    "net_inflow", t, Cont(t) + income(t) - benefits_paid(t), "(NI)_{#1}", "cash in less cash out in the year"
)
CG = quantity(
    "CG", t, MV(t + 1) - MV(t) - net_inflow(t), "(CG)_{#1}", "capital gain of the year, taken or not"
)

AV_weighted = quantity(
    "AV_weighted",
    t,
    market_weight * MV(t) + (1 - market_weight) * BV(t),
    "{}^{WA}(AV)_{#1}",
    "weighted average of market and book value",
)
AV_average_ratio = quantity(
    "AV_average_ratio",
    t,
    BV(t) * Sum(MV(t - j) / BV(t - j), (j, 0, n - 1)) / n,
    "{}^{AR}(AV)_{#1}",
    "book value times the mean ratio of market to book in recent years",
)
AV_moving_average = quantity(
    "AV_moving_average",
    t,
    Sum(MV(t - j) + Sum(net_inflow(t - k), (k, 1, j)), (j, 0, n - 1)) / n,
    "{}^{MA}(AV)_{#1}",
    "mean of recent market values, each brought up to date for cash flow",
)
AV_write_up = quantity(
    "AV_write_up",
    t,
    MV(0) * (1 + i) ** t + Sum((Cont(k) - benefits_paid(k)) * (1 + i) ** (t - k), (k, 0, t - 1)),
    "{}^{WU}(AV)_{#1}",
    "the fund of year 0 and later cash flow, written up at the assumed interest",
)
AV_corridor = quantity(
    "AV_corridor",
    t,
    Min(Max(AV(t), (1 - corridor) * MV(t)), (1 + corridor) * MV(t)),
    "{}^{C}(AV)_{#1}",
    "another method's value, held within a band around market",
)
