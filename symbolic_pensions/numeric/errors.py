"""How a numerical evaluation says that it has no good answer."""

__all__ = ["AccuracyWarning", "DivergenceError"]


class AccuracyWarning(RuntimeWarning):
    """An integral, sum, derivative or limit fell short of the promised accuracy. Its best value is used."""


class DivergenceError(ValueError):
    """An integral, sum, product or limit does not converge, or too slowly to tell."""
