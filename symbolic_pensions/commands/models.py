"""A model as a command uses it."""

from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING, Any

from sympy import Basic, Lambda

from symbolic_pensions.actuarial.quantity import Quantity
from symbolic_pensions.parser import Problem
from symbolic_pensions.parser.model import Model
from symbolic_pensions.parser.settings import Valuation
from symbolic_pensions.render.scope import at_own_arguments

if TYPE_CHECKING:
    from symbolic_pensions.prover.result import Result


class CommandModel(Model):
    def has_select_lives(self, formulas: Sequence[Basic]) -> bool:
        return False

    def on_tables(
        self, valuation: Valuation, tables: Mapping[str, Any]
    ) -> tuple[Valuation, Mapping[str, Any]]:
        """What `eval` is to work out, and the functions to do it with."""
        return valuation, tables

    def quantities(self, problem: Problem) -> list[Any]:
        """What a formula of `derive` or `solve` may use. A Lambda stands for a quantity at any arguments."""
        known = (*problem.scope.defined.values(), *self.vocabulary.values())
        named = [problem.scope.adopt(q) for q in map(at_own_arguments, known) if isinstance(q, Quantity)]
        return [Lambda(q.shown, q) if q.shown and all(arg.is_Symbol for arg in q.shown) else q for q in named]

    def prove(
        self, claim: Basic, given: Sequence[Basic], timeout: float = 10, trace: bool = False
    ) -> "Result":
        from symbolic_pensions.prover.prove import prove  # eval does without z3

        return prove(claim, given, timeout=timeout, trace=trace)
