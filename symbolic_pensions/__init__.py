"""A proof assistant for pension mathematics: prove, evaluate and typeset sympy formulas."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from symbolic_pensions.actuarial.laws import constant_force, de_moivre, gompertz, makeham, step_force
    from symbolic_pensions.actuarial.quantity import function, quantity, symbol
    from symbolic_pensions.deriver.derive import derive
    from symbolic_pensions.deriver.solve import solve
    from symbolic_pensions.document.chain import chain, step
    from symbolic_pensions.document.derivation import Derivation
    from symbolic_pensions.document.library import library
    from symbolic_pensions.document.section import Section
    from symbolic_pensions.document.theorem import part
    from symbolic_pensions.kernel.facts import smooth_at, uniform_deaths
    from symbolic_pensions.kernel.syntax import converges, forall, substitute, unfold
    from symbolic_pensions.numeric.errors import AccuracyWarning, AssumptionWarning, DivergenceError
    from symbolic_pensions.numeric.lambdify import lambdify
    from symbolic_pensions.parser.latex.formula import read_latex
    from symbolic_pensions.prover.prove import prove
    from symbolic_pensions.render.printer import latex
    from symbolic_pensions.tables.improvement import ImprovementScale
    from symbolic_pensions.tables.life import LifeTable
    from symbolic_pensions.tables.readers import read_scale, read_select_table, read_table
    from symbolic_pensions.tables.readers.catalogue import search_tables
    from symbolic_pensions.tables.select import SelectTable
    from symbolic_pensions.tables.service import ServiceTable

__all__ = [
    "AccuracyWarning",
    "AssumptionWarning",
    "Derivation",
    "DivergenceError",
    "ImprovementScale",
    "LifeTable",
    "Section",
    "SelectTable",
    "ServiceTable",
    "chain",
    "constant_force",
    "converges",
    "de_moivre",
    "derive",
    "forall",
    "function",
    "gompertz",
    "lambdify",
    "latex",
    "library",
    "makeham",
    "part",
    "prove",
    "quantity",
    "read_latex",
    "read_scale",
    "read_select_table",
    "read_table",
    "search_tables",
    "smooth_at",
    "solve",
    "step",
    "step_force",
    "substitute",
    "symbol",
    "unfold",
    "uniform_deaths",
]

# Names load on first use, so that `--help` answers without importing sympy.
_HOMES = {
    "actuarial.laws": ("constant_force", "de_moivre", "gompertz", "makeham", "step_force"),
    "actuarial.quantity": ("function", "quantity", "symbol"),
    "deriver.derive": ("derive",),
    "deriver.solve": ("solve",),
    "document.chain": ("chain", "step"),
    "document.derivation": ("Derivation",),
    "document.library": ("library",),
    "document.section": ("Section",),
    "document.theorem": ("part",),
    "kernel.facts": ("smooth_at", "uniform_deaths"),
    "kernel.syntax": ("converges", "forall", "substitute", "unfold"),
    "numeric.errors": ("AccuracyWarning", "AssumptionWarning", "DivergenceError"),
    "numeric.lambdify": ("lambdify",),
    "parser.latex.formula": ("read_latex",),
    "prover.prove": ("prove",),
    "render.printer": ("latex",),
    "tables.improvement": ("ImprovementScale",),
    "tables.life": ("LifeTable",),
    "tables.readers": ("read_scale", "read_select_table", "read_table"),
    "tables.readers.catalogue": ("search_tables",),
    "tables.select": ("SelectTable",),
    "tables.service": ("ServiceTable",),
}


def __getattr__(name: str) -> Any:
    for home, names in _HOMES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{home}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
