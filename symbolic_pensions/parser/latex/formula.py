"""`read_latex`, for Python."""

from sympy import Basic

from symbolic_pensions.actuarial.standard.names import VALUES, called
from symbolic_pensions.parser.problem import parse
from symbolic_pensions.parser.scope import Names


def read_latex(text: str) -> Basic:
    r"""The expression or claim that a formula in standard notation stands for, such as r"1 - d\ddot{a}_x".

    Text that is not understood raises a ValueError that points at its column. No TeX or Python is run.
    """
    if not isinstance(text, str):
        raise TypeError(f"read_latex takes text, not {text!r}")
    return parse(text, Names(VALUES, called), latex=True)
