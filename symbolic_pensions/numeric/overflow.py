"""Products that fit in a float though their factors do not, such as t^99 exp(-t/600)/600^100 and 70^k/k!."""

from functools import lru_cache

import numpy as np

from symbolic_pensions.numeric import duals
from symbolic_pensions.numeric.arithmetic import Floats
from symbolic_pensions.numeric.duals import Number, partwise, size
from symbolic_pensions.numeric.frame import Frame
from symbolic_pensions.numeric.nodes import Binder, Node, descendants, is_exp, rational
from symbolic_pensions.numeric.singularities import finer

MOST_ROWS = 2**13  # mpmath takes them one at a time


def rescued(product: Node, frame: Frame, value: Number) -> Number:
    """`value`, with the rows in which a factor has overflowed computed again in mpmath."""
    if not (isinstance(frame.arithmetic, Floats) and (suspects := _suspects(product))):
        return value
    lost = np.zeros(len(value), dtype=bool)
    for part in suspects:
        lost |= size(frame.value(part)) == np.inf if part.args else True
    if not 0 < lost.sum() <= MOST_ROWS:
        return value
    exact = finer(product, frame, 0)
    with exact.context():
        better = frame.select(np.flatnonzero(lost)).restart(exact, product.free).value(product)
    return duals.put(value, lost, partwise(frame.arithmetic.array, better))


@lru_cache(maxsize=4096)
def _suspects(product: Node) -> tuple[Node, ...]:
    """The factors, or what they divide by, that may be too large; and a constant that is out of range."""
    parts = [f.args[0] if f.op == "power" and rational(f.args[1]) == -1 else f for f in product.args]
    special = [part for part in parts if part.op == "call" and part.data.special]
    extreme = [part for part in parts if rational(part) and not 1e-300 < abs(part.data) < 1e300]
    powers = [part for part in parts if part.op == "power"]
    exponentials = list(filter(is_exp, parts))
    is_density = special or extreme or (powers and exponentials)
    costly = any(isinstance(part.data, Binder) for part in descendants(product))
    return (*special, *extreme, *powers, *exponentials) if is_density and not costly else ()
