"""How to add to the vocabulary: a symbol, an arbitrary function or a defined quantity, with its notation.

A notation is LaTeX in which #1, #2, ... stand for the arguments. It may use \\actsymb and \\angl of the
actuarialsymbol package; the printer turns those into plain forms for notebooks.
"""

import re
import sys
from collections.abc import Sequence
from functools import cache
from typing import Any, ClassVar, Self

from sympy import Basic, Expr, Function, Symbol, sympify
from sympy.core.function import AppliedUndef

from symbolic_pensions.kernel.syntax import Kind, as_lambda
from symbolic_pensions.render.notated import NotatedQuantity


class Quantity(NotatedQuantity):
    """A named quantity such as (aV)(t). It prints in its notation and unfolds to its definition."""

    def __new__(cls, *args: Any) -> Self:
        # sympy rebuilds an expression from all its args, the hidden ones included.
        rebuilt = len(args) == len(cls.parameters) and all(isinstance(arg, Basic) for arg in args)
        if len(args) != cls.arity and not rebuilt:
            shown = ", ".join(map(str, cls.parameters[: cls.arity]))
            count = f"{cls.arity} argument{'s' * (cls.arity != 1)}"
            raise TypeError(f"{cls.__name__}({shown}) takes {count}, not {len(args)}")
        if text := next((arg for arg in args if isinstance(arg, str)), None):
            raise TypeError(f"{cls.__name__} takes sympy expressions or numbers, not {text!r}")
        given = [sympify(arg, strict=True) for arg in args]
        instance: Self = Expr.__new__(cls, *given, *cls.defaults[len(args) - cls.arity :])
        return instance

    def _hashable_content(self) -> tuple[Basic, ...]:
        # The body orders two quantities that share a name, so that sums have one form.
        return (*self.args, self.body)

    def _sympystr(self, printer: Any) -> str:
        shown = f"({', '.join(map(printer._print, self.shown))})" if self.arity else ""
        changed = ", ".join(f"{old}={printer._print(new)}" for old, new in self.changed.items())
        return type(self).__name__ + shown + (f"[{changed}]" if changed else "")

    def _latex(self, printer: Any) -> str:
        """For sympy's own printer, which is the one a notebook calls."""
        from symbolic_pensions.render.printer import latex

        return f"{{{latex(self, plain=True)}}}"


class NotatedSymbol(Symbol):
    """A symbol that carries its notation and meaning."""

    notation: ClassVar[str | None]
    meaning: ClassVar[str]


def quantity(
    name: str,
    arguments: Symbol | Sequence[Symbol],
    definition: Expr,
    notation: str | None = None,
    meaning: str = "",
) -> Any:
    """Name `definition` as a function of `arguments`. With no arguments the result is an expression."""
    named = quantity_class(name, arguments, definition, notation, meaning)
    return named if named.arity else named()


def quantity_class(
    name: str,
    arguments: Symbol | Sequence[Symbol],
    definition: Expr,
    notation: str | None,
    meaning: str,
    base: type[Quantity] = Quantity,
    **more: Any,
) -> Any:
    """The class behind `quantity`, with `more` attributes."""
    _display_in_notebooks()
    _check_notation(name, notation)
    shown = (arguments,) if isinstance(arguments, Basic) else tuple(arguments)
    if not all(isinstance(argument, Symbol) for argument in shown) or len(set(shown)) < len(shown):
        raise TypeError(f"the arguments of {name} must be distinct symbols, not {arguments}")
    body = None if isinstance(definition, str) else sympify(definition, strict=True)
    if not isinstance(body, Expr):
        raise TypeError(f"the definition of {name} must be an expression, not {definition!r}")
    if any(not 1 <= int(number) <= len(shown) for number in re.findall(r"#(\d)", notation or "")):
        raise ValueError(f"the notation {notation} of {name} refers to an argument that it does not have")
    symbols = sorted(body.free_symbols - set(shown), key=str)
    arities = {applied.func: len(applied.args) for applied in body.atoms(AppliedUndef)}
    functions = sorted(arities, key=str)
    attributes = {
        "body": body,
        "parameters": (*shown, *symbols, *functions),
        "defaults": (*symbols, *(as_lambda(f, arities[f]) for f in functions)),
        "arity": len(shown),
        "notation": notation,
        "meaning": meaning,
    }
    return type(name, (base,), attributes | more)


def function(name: str, notation: str | None = None, meaning: str = "", **assumptions: Any) -> Any:
    """An arbitrary real function. `assumptions` are sympy's, such as positive=True.

    It is smooth, unless it is given kind="piecewise", "continuous" or "life_table".
    """
    _display_in_notebooks()
    _check_notation(name, notation)
    kind = assumptions.pop("kind", Kind.SMOOTH)
    if kind not in tuple(Kind):
        raise ValueError(f"the kind of {name} must be one of {', '.join(Kind)}, not {kind!r}")
    if kind != Kind.SMOOTH:
        assumptions["regularity"] = Kind(kind)
    return Function(name, notation=notation, meaning=meaning, **{"real": True, **assumptions})


def symbol(name: str, notation: str | None = None, meaning: str = "", **assumptions: bool) -> Symbol:
    """A real symbol. `assumptions` are sympy's, such as positive=True or integer=True."""
    _display_in_notebooks()
    _check_notation(name, notation)
    return _symbol_class(notation, meaning)(name, **{"real": True, **assumptions})


@cache
def _symbol_class(notation: str | None, meaning: str) -> type[Symbol]:
    if not notation and not meaning:
        return Symbol  # type: ignore[no-any-return]
    return type("Symbol", (NotatedSymbol,), {"notation": notation, "meaning": meaning})


def _check_notation(name: str, notation: str | None) -> None:
    """Refuse the usual slips here, as TeX would report them far from the line that made them."""
    bare = re.sub(r"\\.", "", notation or "")
    if re.search(r"[\x00-\x1f]", bare):
        raise ValueError(f'the notation of {name} has lost a backslash: write it as a raw string, r"..."')
    if "$" in bare:
        raise ValueError(f"the notation of {name} is mathematics already: leave out the dollar signs")
    if bare.count("{") != bare.count("}"):
        raise ValueError(f"the braces in the notation {notation} of {name} do not match")


def _display_in_notebooks() -> None:
    if "IPython" in sys.modules:
        from symbolic_pensions.render.notebook import display_in_notebooks

        display_in_notebooks()
