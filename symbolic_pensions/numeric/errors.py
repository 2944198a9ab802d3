"""How a numerical evaluation says that it has no good answer."""

__all__ = ["AccuracyWarning", "AssumptionWarning", "DivergenceError"]


class AccuracyWarning(RuntimeWarning):
    """An integral, sum, derivative or limit fell short of the promised accuracy. Its best value is used."""


class AssumptionWarning(UserWarning):
    """Values break what the formula's model assumes, such as x < r. The formula is evaluated as written."""


class DivergenceError(ValueError):
    """An integral, sum, product or limit does not converge, or too slowly to tell."""
