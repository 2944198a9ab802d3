"""From LaTeX to a syntax tree, which knows how a formula is written and nothing of what it means.

A product is a flat row of factors. Whether f(x) multiplies, and how far a \\sum reaches, is for `meaning`.
"""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import Any

import lark

from symbolic_pensions.parser.grammar import MAX_NESTING, Node, ParseError
from symbolic_pensions.parser.latex.macros import expanded
from symbolic_pensions.parser.latex.roles import Terminal, terminals
from symbolic_pensions.parser.latex.tokens import tokens_of

GRAMMAR = r"""
?start: clauses | clauses IMPLIES clauses -> implication
?clauses: status (JOINT status)*
?status: relation | divided
divided: status SEPARATOR relation?
?relation: sum (RELATION sum)*
?sum: (product | signed) signed*
signed: SIGN (product | signed)
?product: factor (factor | times)*
times: TIMES factor

?factor: left* nucleus right*
left: _LEFT_SUBSCRIPT _argument -> left_subscript | _LEFT_SUPERSCRIPT _argument -> left_superscript
right: _SUBSCRIPT _argument -> subscript | _SUPERSCRIPT _argument -> superscript | _FACTORIAL -> factorial

nucleus: LETTER -> letter
    | NUMBER -> number
    | MARK -> mark
    | OPERATOR -> operator
    | OPEN start CLOSE -> bracket
    | ACCENT _argument -> accent
    | _ANGLE _argument -> angle
    | OVER _argument _argument -> over
    | _FRACTION _argument _argument -> fraction
    | _BINOMIAL _argument _argument -> binomial
    | _ROOT _BEGIN start? _END _argument -> root
    | _INTEGRAL right* sum? DIFFERENTIAL -> integral
    | _CASES _BEGIN case+ _END -> cases
case: _argument _BEGIN start? _END
_argument: _BEGIN start _END

%declare IMPLIES JOINT SEPARATOR RELATION SIGN TIMES LETTER NUMBER MARK OPERATOR OPEN CLOSE ACCENT OVER
%declare DIFFERENTIAL _LEFT_SUBSCRIPT _LEFT_SUPERSCRIPT _SUBSCRIPT _SUPERSCRIPT _FACTORIAL _ANGLE _FRACTION
%declare _BINOMIAL _ROOT _INTEGRAL _CASES _BEGIN _END
"""


def latex_tree(text: str) -> Node:
    """The tree of one formula. Its kinds are the rules above, and a command's mark has no backslash."""
    signs = terminals(expanded(tokens_of(text)))
    try:
        tree = _parser().parse(signs)
    except lark.UnexpectedToken as error:
        if error.token.type == "$END":
            raise ParseError("something is missing at the end", text, len(text.rstrip()) + 1) from None
        problem = "something is missing in" if error.token.type == "_END" else "unexpected"
        typed = signs[error.token.start_pos or 0].token
        raise typed.error(f"{problem} {typed.text}") from None
    return _node(tree, text, 0)


class _Lexer(lark.lexer.Lexer):
    """The text is in terminals already. They are put on one line, at the columns where they were typed."""

    def __init__(self, _: Any) -> None:
        pass

    def lex(self, signs: Sequence[Terminal]) -> Iterator[lark.Token]:  # type: ignore[override]
        for at, sign in enumerate(signs):
            column = sign.token.column
            yield lark.Token(sign.role, sign.token.text.lstrip("\\"), at, 1, column, 1, column, at)


@cache
def _parser() -> lark.Lark:
    return lark.Lark(GRAMMAR, parser="lalr", lexer=_Lexer, propagate_positions=True)


def _node(tree: lark.Tree[lark.Token], text: str, depth: int) -> Node:
    if depth > MAX_NESTING:
        raise ParseError(f"this is nested more than {MAX_NESTING} deep", text, tree.meta.column)
    marks = tuple(str(child) for child in tree.children if isinstance(child, lark.Token))
    parts = tuple(_node(child, text, depth + 1) for child in tree.children if isinstance(child, lark.Tree))
    return Node(str(tree.data), marks, parts, text, tree.meta.column)
