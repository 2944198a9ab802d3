"""The values in one call, as columns, and the words that point to one row of them."""

import math
from collections.abc import Iterable, Iterator, Sequence
from typing import Any

import numpy as np
from sympy import Symbol

from symbolic_pensions.numeric.arithmetic import Arithmetic, Array, Floats

_ROUNDING = 1e-9


class Arguments:
    """Each column has an element for each row, or one for all rows."""

    def __init__(
        self, symbols: Sequence[Symbol], arithmetic: Arithmetic, values: Sequence[Any], named: dict[str, Any]
    ) -> None:
        given = zip(symbols, _in_order(symbols, values, named), strict=True)
        arrays = [_numbers(arithmetic, symbol, value) for symbol, value in given]
        self.symbols, self.shape = symbols, _common_shape(symbols, arrays)
        self.size = math.prod(self.shape)
        self.columns = {
            n: (array if array.size in (1, self.size) else np.broadcast_to(array, self.shape)).ravel()
            for n, array in enumerate(arrays)
        }

    def between(self, start: int, stop: int) -> dict[int, Array]:
        return {n: column if len(column) == 1 else column[start:stop] for n, column in self.columns.items()}

    def at(self, row: int, variables: Iterable[int], one_for_all: bool = False) -> str:
        """Such as "in row 2 (counting from 0), where x = 66"."""
        values = self.between(row, row + 1)
        shown = ", ".join(f"{self.symbols[n]} = {float(values[n][0]):.15g}" for n in sorted(variables))
        place = "" if one_for_all else _place(row, self.shape)
        return ", ".join(filter(None, [place, shown and f"where {shown}"])) or "here"

    def against(self, n: int, declared: Symbol, is_whole: bool) -> Iterator[tuple[str, Array]]:
        """What a symbol was declared to be, and which of its values in column n are not."""
        column = self.columns[n]
        if declared.is_integer and not is_whole and column.dtype != np.intp:
            values = Floats().array(column)
            yield f"that {declared} is whole", abs(values - np.rint(values)) > _ROUNDING
        if declared.is_nonnegative:
            yield f"that {declared} is not negative", column < 0
        if declared.is_nonpositive:
            yield f"that {declared} is not positive", column > 0


def _place(row: int, shape: tuple[int, ...]) -> str:
    if len(shape) > 1:
        return f"at index {tuple(map(int, np.unravel_index(row, shape)))}"
    return f"in row {row} (counting from 0)" if shape else ""


def _in_order(symbols: Sequence[Symbol], values: Sequence[Any], named: dict[str, Any]) -> list[Any]:
    rest = [symbol.name for symbol in symbols[len(values) :]]
    if len(values) > len(symbols) or sorted(rest) != sorted(named):
        names = ", ".join(symbol.name for symbol in symbols)
        raise TypeError(
            f"the function takes a value for each of ({names}), and got {len(values) + len(named)}"
        )
    return [*values, *(named[name] for name in rest)]


def _numbers(arithmetic: Arithmetic, symbol: Symbol, value: Any) -> Array:
    if isinstance(arithmetic, Floats) and getattr(value, "dtype", None) == np.intp:
        return np.asarray(value)  # whole ages serve as labels, and may never be needed as floats
    if (array := _real(arithmetic, value)) is not None:
        return array
    cells = np.array(value, dtype=object)
    bad = (n for n, cell in enumerate(cells.flat) if np.ndim(cell) or _real(arithmetic, cell) is None)
    row = next(bad, 0)
    found = f"{cells.flat[row]!r} {_place(row, cells.shape)}".rstrip()
    raise TypeError(f"{symbol} must be a real number or an array of them, not {found}")


def _real(arithmetic: Arithmetic, value: Any) -> Array | None:
    try:
        return None if value is None or np.iscomplexobj(value) else arithmetic.array(value)
    except (TypeError, ValueError):
        return None


def _common_shape(symbols: Sequence[Symbol], arrays: list[Array]) -> tuple[int, ...]:
    shapes = {array.shape for array in arrays} - {()}
    try:
        return shapes.pop() if len(shapes) == 1 else np.broadcast_shapes(*shapes)
    except ValueError:
        listed = ", ".join(f"{symbol} {array.shape}" for symbol, array in zip(symbols, arrays, strict=True))
        raise ValueError(f"the shapes of the arguments do not broadcast: {listed}") from None
