"""What the printers need to know about a named quantity. `actuarial.quantity` makes such quantities."""

from typing import Any, ClassVar

from sympy import Basic, Expr

from symbolic_pensions.kernel.syntax import Defined


class NotatedQuantity(Defined):
    """Its notation shows the first `arity` arguments. The rest are printed if they differ from `defaults`."""

    notation: ClassVar[str | None]
    meaning: ClassVar[str]
    arity: ClassVar[int]
    defaults: ClassVar[tuple[Basic, ...]]

    @property
    def shown(self) -> tuple[Expr, ...]:
        """The arguments that the notation shows."""
        return tuple(self.args[: self.arity])

    @property
    def changed(self) -> dict[Any, Basic]:
        """The other parameters for which something has been put in, with their values."""
        rest = zip(self.parameters[self.arity :], self.defaults, self.args[self.arity :], strict=True)
        return {parameter: value for parameter, default, value in rest if value != default}
