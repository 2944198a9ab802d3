"""The language of the command line, described in docs/language.md.

Text goes through `grammar` to a syntax tree, and through `preparation` and `reader` to sympy.
No text reaches eval or sympify.
"""

from symbolic_pensions.parser.grammar import ParseError
from symbolic_pensions.parser.problem import Problem, parse, parse_expressions, parse_problem

__all__ = ["ParseError", "Problem", "parse", "parse_expressions", "parse_problem"]
