"""What the search for a counterexample returns."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

from sympy import Expr, Lambda, Symbol

if TYPE_CHECKING:
    from symbolic_pensions.render.pages import Prose


@dataclass(frozen=True)
class Counterexample:
    """Values and functions that meet the hypotheses, and what the claim's two sides come to there."""

    values: Mapping[Symbol, Expr]
    functions: Mapping[Any, Lambda]
    lhs: Expr
    rhs: Expr

    def prose(self) -> "Prose":
        from symbolic_pensions.render.words import case_prose  # loaded on first use, for a quick start

        return case_prose(self.values, self.functions, self.lhs, self.rhs)

    def __str__(self) -> str:
        return self.prose().text
