"""`--model standard`. It builds only the quantities that are typed, and loads no paper."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

from sympy import Basic

from symbolic_pensions.actuarial.standard.assumptions import causes, chosen
from symbolic_pensions.actuarial.standard.granted import granted
from symbolic_pensions.actuarial.standard.model import hypotheses
from symbolic_pensions.actuarial.standard.names import VALUES, called
from symbolic_pensions.actuarial.standard.status import l_select
from symbolic_pensions.actuarial.standard.table_end import to_the_end
from symbolic_pensions.commands.models import CommandModel
from symbolic_pensions.parser import Problem
from symbolic_pensions.parser.scope import Names
from symbolic_pensions.parser.settings import Valuation

if TYPE_CHECKING:
    from symbolic_pensions.prover.result import Result


@dataclass(frozen=True)
class StandardModel(CommandModel):
    assume: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        chosen(self.assume)

    @property
    def names(self) -> dict[str, Any]:
        return Names(VALUES, called, causes(self.assume))

    def applied(self, problem: Problem) -> Problem:
        whole, facts = hypotheses([problem.claim], self.assume, problem.given)
        problem.scope.make_whole(whole)

        def meant(formulas: Iterable[Basic]) -> tuple[Basic, ...]:
            return tuple(dict.fromkeys(to_the_end(problem.scope.adopt(formula)) for formula in formulas))

        (claim,) = meant([problem.claim])
        return replace(
            problem, claim=claim, given=meant([*problem.given, *facts]), premises=meant(problem.premises)
        )

    def prove(
        self, claim: Basic, given: Sequence[Basic], timeout: float = 10, trace: bool = False
    ) -> "Result":
        from symbolic_pensions.document.textbook import prove_with_textbook  # eval does without z3

        return prove_with_textbook(claim, given, timeout, trace)

    def has_select_lives(self, formulas: Sequence[Basic]) -> bool:
        return any(formula.has(l_select) for formula in formulas)

    def on_tables(
        self, valuation: Valuation, tables: Mapping[str, Any]
    ) -> tuple[Valuation, Mapping[str, Any]]:
        from symbolic_pensions.commands.standard_tables import on_tables  # prove does without NumPy

        return on_tables(valuation, tables, self.assume)

    def quantities(self, problem: Problem) -> list[Any]:
        from symbolic_pensions.actuarial.standard.related import related  # prove does without it

        return [*super().quantities(problem), *map(problem.scope.adopt, related(problem.claim))]

    def bearing_on(self, formulas: Iterable[Basic]) -> list[Basic]:
        return granted(formulas)
