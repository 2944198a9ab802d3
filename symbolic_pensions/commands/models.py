"""A model as a command uses it."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from sympy import Basic

from symbolic_pensions.parser.model import Model
from symbolic_pensions.parser.settings import Valuation

if TYPE_CHECKING:
    from symbolic_pensions.prover.result import Result


class CommandModel(Model):
    def on_tables(
        self, valuation: Valuation, tables: Mapping[str, Any]
    ) -> tuple[Valuation, Mapping[str, Any]]:
        """What `eval` is to work out, and the functions to do it with."""
        return valuation, tables

    def prove(
        self, claim: Basic, given: Sequence[Basic], timeout: float = 10, trace: bool = False
    ) -> "Result":
        from symbolic_pensions.prover.prove import prove  # eval does without z3

        return prove(claim, given, timeout=timeout, trace=trace)
