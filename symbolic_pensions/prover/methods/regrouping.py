"""Recognising a sum over years as one long integral or sum."""

from collections.abc import Iterator

from sympy import Mul, S

from symbolic_pensions.kernel.analysis import Regroup
from symbolic_pensions.kernel.context import Context
from symbolic_pensions.kernel.terms import Area, Binder, Total, free, put


def ungrouped(whole: Binder, context: Context) -> Iterator[Regroup]:
    """For a sum of integrals or sums of one length: the regrouping of one long range that may give it."""
    k = context.fresh(whole.slot, whole)
    body = whole.opened(k)
    for inner in (factor for factor in Mul.make_args(body) if isinstance(factor, Area | Total)):
        lower, upper = inner.ends
        if isinstance(whole, Total) and upper != S.Infinity:
            period = context.normal(upper + int(inner.slot.whole) - lower).term
            s = context.fresh(inner.slot, body, k)
            endless = inner.of(body / inner * inner.opened(s), s, lower, S.Infinity)
            if k not in free(period):
                yield Regroup(put(endless, {k: whole.ends[0]}), period)
