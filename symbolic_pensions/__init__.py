"""A proof assistant for pension mathematics: prove, evaluate and typeset sympy formulas."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from symbolic_pensions.actuarial.quantity import function, quantity, symbol
    from symbolic_pensions.document.chain import chain
    from symbolic_pensions.document.derivation import Derivation
    from symbolic_pensions.kernel.syntax import converges, forall, substitute, unfold
    from symbolic_pensions.numeric.lambdify import lambdify
    from symbolic_pensions.numeric.readers import read_table
    from symbolic_pensions.prover.prove import prove
    from symbolic_pensions.render.printer import latex

__all__ = [
    "Derivation",
    "chain",
    "converges",
    "forall",
    "function",
    "lambdify",
    "latex",
    "prove",
    "quantity",
    "read_table",
    "substitute",
    "symbol",
    "unfold",
]

# Names load on first use, so that `--help` answers without importing sympy.
_HOMES = {
    "actuarial.quantity": ("function", "quantity", "symbol"),
    "document.chain": ("chain",),
    "document.derivation": ("Derivation",),
    "kernel.syntax": ("converges", "forall", "substitute", "unfold"),
    "numeric.lambdify": ("lambdify",),
    "numeric.readers": ("read_table",),
    "prover.prove": ("prove",),
    "render.printer": ("latex",),
}


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
