"""Spellings from textbooks, spreadsheets and other programs, which must not pass for arbitrary names.

Each is respelt as the built-in that it means, or refused with advice. A name that is the user's own is left.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import replace

from symbolic_pensions.parser.grammar import Node

_SYNONYMS = {
    "abs": ("fabs",),
    "binomial": ("binom", "choose", "comb", "combin", "nCr", "nchoosek"),
    "ceiling": ("ceil",),
    "csc": ("cosec",),
    "diff": ("deriv", "derivative"),
    "factorial": ("fact",),
    "forall": ("ForAll", "for_all"),
    "if": ("ifelse", "iif"),
    "integral": ("int", "integrate"),
    "limit": ("lim",),
    "max": ("maximum", "pmax"),
    "min": ("minimum", "pmin"),
    "power": ("pow",),
    "product": ("prod",),
    "sign": ("sgn", "signum"),
    "sum": ("summation",),
    **{f"a{name}": (f"arc{name}",) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
}
INFINITIES = ("inf", "Inf", "INF", "infinity", "Infinity", "infty")
_BINDERS = ("integral", "sum", "product", "forall", "limit", "diff", "at", "converges")
_ROUNDING = "write floor(x + 1/2) to round halves up, or floor(100*x + 1/2)/100 for two decimals"
_NORMAL = "write (1 + erf(x/sqrt(2)))/2 for the standard normal distribution"


def _in_any_case(*names: str) -> list[str]:
    return [spelling for name in names for spelling in (name, name.capitalize(), name.upper())]


_ADVICE = {
    **dict.fromkeys(_in_any_case("round", "nint"), _ROUNDING),
    **dict.fromkeys(_in_any_case("trunc", "roundup", "rounddown"), "write floor(x) or ceiling(x)"),
    **dict.fromkeys(_in_any_case("heaviside"), "write if(x >= 0, 1, 0), with the value that you want at 0"),
    **dict.fromkeys(_in_any_case("cbrt"), "write x^(1/3)"),
    **dict.fromkeys(_in_any_case("lgamma", "loggamma", "gammaln"), "write log(factorial(x - 1))"),
    **dict.fromkeys(_in_any_case("normcdf", "pnorm", "normsdist"), _NORMAL),
    **dict.fromkeys(_in_any_case("gcd", "lcm", "atan2", "digamma", "polygamma"), "there is no such function"),
    **dict.fromkeys(("LambertW", "lambertw", "DiracDelta"), "there is no such function"),
    "KroneckerDelta": "write if(j = k, 1, 0)",
    "Subs": "write at(expression, variable, point)",
    # A spreadsheet means something else by these.
    "LOG": "write log(x) for the natural logarithm, or log10(x)",
    "SUM": "write a + b, or sum(term, k, lower, upper)",
    "PRODUCT": "write a*b, or product(term, k, lower, upper)",
}


def spellings(built_ins: Collection[str]) -> dict[str, str]:
    """The built-in that each name may stand for. The two letters of `at` are too common to take."""
    return {
        spelling: name
        for name in built_ins
        if name != "at"
        for spelling in _in_any_case(name, *_SYNONYMS.get(name, ()))
        if spelling not in _ADVICE
    }


def respelt(
    trees: Sequence[Node], meant: Mapping[str, str], own: Collection[str]
) -> tuple[list[Node], list[str]]:
    """The trees with each call of a key of `meant` renamed and the constants put in, and a note on each."""
    notes: dict[str, None] = {}

    def visit(node: Node) -> Node:
        node = replace(node, parts=tuple(map(visit, node.parts)))
        if node.kind != "call" or node.name in own:
            return node
        if advice := _ADVICE.get(node.name):
            raise node.error(
                f"{node.name} is not built in: {advice}. Give a function of your own another name"
            )
        if meant.get(node.name, node.name) == node.name:
            return node
        notes[f"{node.name} is read as the built-in {meant[node.name]}."] = None
        return replace(node, marks=(meant[node.name], *node.marks[1:]))

    trees = list(map(visit, trees))
    nodes = [node for tree in trees for node in tree.walk()]
    ends = [end for node in nodes for end in _ends(node)]
    for name in INFINITIES:
        # Anywhere but at an end, inf may well be inflation.
        uses = [node for node in nodes if _is_name(node, name)]
        if name not in own and uses and all(use in ends for use in uses):
            trees = [_with_infinity(tree, name) for tree in trees]
            notes[f"{name} is read as oo, infinity."] = None
    if "e" not in own and _e_is_the_number(trees, nodes):
        trees = list(map(_with_exp, trees))
        notes["e is read as 2.71828..., and e^x as exp(x). Give a symbol of your own another name."] = None
    return trees, list(notes)


def _is_name(node: Node, name: str) -> bool:
    return node.kind == "name" and node.name == name


def _ends(node: Node) -> Iterator[Node]:
    """The parts of `node` that may be infinite, without their signs."""
    if node.kind == "relation":
        ends = node.parts if any(side.kind == "call" and side.name == "limit" for side in node.parts) else ()
    elif node.kind == "call" and node.name in ("integral", "sum", "product", "forall", "limit"):
        ends = node.parts[2:]
    else:
        ends = ()
    return (end.parts[0] if end.kind == "signed" else end for end in ends)


def _with_infinity(node: Node, name: str) -> Node:
    parts = tuple(_with_infinity(part, name) for part in node.parts)
    return replace(node, marks=("oo",)) if _is_name(node, name) else replace(node, parts=parts)


def _e_is_the_number(trees: Sequence[Node], nodes: Sequence[Node]) -> bool:
    """Whether e has a variable exponent, and nothing shows it to be a symbol, such as an entry age."""
    powers = [node for node in nodes if node.kind == "power" and _is_name(node.parts[0], "e")]
    if not any(part.kind == "name" for power in powers for part in power.parts[1].walk()):
        return False
    ranged = [
        part for node in nodes if node.kind == "call" and node.name in _BINDERS for part in node.parts[1:]
    ]
    in_facts = [node for tree in trees[1:] for node in tree.walk()]  # the first tree is the claim
    elsewhere = {*ranged, *in_facts} - {power.parts[0] for power in powers}
    return not any(_is_name(node, "e") for node in elsewhere)


def _with_exp(node: Node) -> Node:
    if _is_name(node, "e"):
        return replace(node, kind="call", marks=("exp",), parts=(replace(node, kind="number", marks=("1",)),))
    if node.kind == "power" and _is_name(node.parts[0], "e"):
        return replace(node, kind="call", marks=("exp",), parts=(_with_exp(node.parts[1]),))
    return replace(node, parts=tuple(map(_with_exp, node.parts)))
