"""Commas that may be part of a number, as in 50,000 or 1,05, where they would be read as separating two."""

import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import pairwise

from symbolic_pensions.parser.grammar import Node, ParseError

_OLDEST_AGE = 130
_BETWEEN_DIGITS = re.compile(r"(?<![\w.])(?=([0-9]+),([0-9]+))")


def refuse_doubtful_commas(node: Node, count_is_known: bool) -> None:
    """For a call or a list. If the number of parts is known to be right, no comma can be inside a number."""
    commas = [node.text.rindex(",", 0, part.column - 1) for part in node.parts[1:]]
    some_are_spaced = any(node.text[comma + 1].isspace() for comma in commas)
    for match in _BETWEEN_DIGITS.finditer(node.text):
        if match.end(1) not in commas:
            continue
        before, after = match.groups()
        leading_zero = after.startswith("0") and len(after) > 1
        if leading_zero or (not count_is_known and (some_are_spaced or _is_thousands(before, after))):
            raise _doubt(node, match)


def refuse_doubtful_list(node: Node) -> None:
    """For the values of a setting."""
    refuse_doubtful_commas(node, _is_plainly_a_list(node.parts))
    # 0,25% may well be a list, but nobody lists 2 with 5%.
    if re.search(r"=\s*-?[1-9][0-9]*,[0-9]+\s*%\s*$", node.text):
        raise _doubt(node, next(_BETWEEN_DIGITS.finditer(node.text)))


def _is_plainly_a_list(parts: Sequence[Node]) -> bool:
    """Such as 65,100, 60,65,100 or 90,100,110: two ages, or more numbers that run one way.

    If they could be one number, they run in equal steps.
    """
    if any(part.kind != "number" for part in parts):
        return False
    digits = [part.marks[0] for part in parts]
    if not all(re.fullmatch(r"[0-9.]+", number) for number in digits):
        return False
    if len(digits) < 3:
        return Decimal(digits[0]) < Decimal(digits[-1]) <= _OLDEST_AGE
    steps = {after - before for before, after in pairwise(map(Decimal, digits))}
    could_be_one = all(_is_thousands(*pair) for pair in pairwise(digits))
    return (min(steps) > 0 or max(steps) < 0) and (len(steps) == 1 or not could_be_one)


def _is_thousands(before: str, after: str) -> bool:
    return len(before) <= 3 and int(Decimal(before)) > 0 and len(after.partition(".")[0]) == 3


def _doubt(node: Node, match: re.Match[str]) -> ParseError:
    before, after = match.groups()
    one = before + after if _is_thousands(before, after) else f"{before}.{after}"
    message = (
        f"{before},{after} could be one number or two; write {one} for one, "
        "or put a space after the comma for two"
    )
    return ParseError(message, node.text, match.end(1) + 1)
