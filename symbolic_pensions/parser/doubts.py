"""Notes on writing that has a meaning here, though perhaps not the one that its author had in mind."""

import re
from collections.abc import Collection, Iterator, Sequence

from symbolic_pensions.parser.grammar import Node

_GAMMA = "for Euler's gamma function, write factorial(x - 1)"
_NO_CHANCE = (
    "plain text has no random variables, so write a sum or an integral, "
    "or for a future lifetime LaTeX such as E[v^{T_x}]"
)
# By name and number of arguments, what else an arbitrary function may have been meant for.
_LOOKALIKES = {
    **dict.fromkeys([("gamma", 1), ("Gamma", 1), ("GAMMA", 1)], _GAMMA),
    **dict.fromkeys([("beta", 2), ("Beta", 2)], "for Euler's beta function, write it with factorials"),
    **dict.fromkeys([("E", 1), ("Var", 1), ("var", 1), ("Cov", 2), ("cov", 2), ("Pr", 1)], _NO_CHANCE),
    **dict.fromkeys([("int", 1), ("Int", 1), ("INT", 1), ("fix", 1)], "for the whole part, write floor(x)"),
    **dict.fromkeys([("perm", 2), ("nPr", 2)], "for permutations, write factorial(n)/factorial(n - k)"),
    ("C", 2): "for the binomial coefficient, write binomial(n, k)",
    ("Phi", 1): "for the normal distribution, write (1 + erf(x/sqrt(2)))/2",
    ("Pi", 4): "for a product, write product(term, k, lower, upper)",
    ("Sigma", 4): "for a sum, write sum(term, k, lower, upper)",
    ("frac", 1): "for the fractional part, write x - floor(x)",
    ("frac", 2): "for a fraction, write a/b",
    ("harmonic", 1): "for the harmonic number, write sum(1/k, k, 1, n)",
    ("lg", 1): "for a logarithm, write log10(x) or log2(x)",
    ("root", 2): "for a root, write x^(1/n)",
    ("zeta", 1): "for Riemann's function, write sum(k^-s, k, 1, oo)",
}


def doubts(nodes: Sequence[Node], settled: Collection[str]) -> Iterator[str]:
    """Each note once. The names in `settled` have a meaning that the user gave them."""
    symbols = {node.name for node in nodes if node.kind == "name"} | ({"i", "v", "d"} & {*settled})
    functions = {node.name for node in nodes if node.kind == "call"} | ({"p", "q"} & {*settled})
    notes = (
        note
        for node in nodes
        for found in (
            _of_call(node, settled),
            _of_name(node, symbols, functions, settled),
            _of_operators(node, settled),
        )
        for note in found
    )
    return iter(dict.fromkeys(notes))


def _of_call(node: Node, settled: Collection[str]) -> Iterator[str]:
    if node.kind != "call":
        return
    if node.name not in settled and (advice := _LOOKALIKES.get((node.name, len(node.parts)))):
        yield f"{node.name} is an arbitrary function here; {advice}."
    if node.name in ("q", "p") and node.marks[1:] == ("'",):
        yield f"{node.name}' is read as a derivative; give a single-decrement rate a name of its own."
    if node.name in ("sum", "product", "integral", "diff") and len(node.parts) > 1:
        term, variable = node.parts[:2]
        for name in (part.name for part in term.walk() if part.kind == variable.kind == "name"):
            subscripted = re.fullmatch(rf"(.+)_{variable.name}|(.){variable.name}", name)
            if subscripted and name not in settled:
                call = f"{subscripted[1] or subscripted[2]}({variable.name})"
                yield f"{name} is one name, and does not vary with {variable.name}; a function is {call}."


def _of_name(
    node: Node, symbols: Collection[str], functions: Collection[str], settled: Collection[str]
) -> Iterator[str]:
    if node.kind in ("name", "call") and (name := node.name) not in settled:
        seconds = symbols if node.kind == "name" else functions
        for first, second in ((name[:cut], name[cut:]) for cut in range(1, len(name))):
            if first in symbols and second in seconds:
                yield f"{name} is one name; to multiply, write {first}*{second}."


def _of_operators(node: Node, settled: Collection[str]) -> Iterator[str]:
    if node.kind == "power" and node.parts[0].kind == "name" and node.parts[0].name == "E":
        if "E" not in settled:
            yield "E is an ordinary symbol here; for the exponential, write exp(x)."
    elif node.kind == "relation" and "!=" in node.marks and re.search(r"(?<![\w.])[0-9]+!=", node.text):
        yield "!= is read as 'is not equal to'; for a factorial, put a space before the =."
    elif node.kind == "values" and (pair := re.search(r"=\s*0,([0-9]+)%\s*$", node.text)):
        yield f"0,{pair[1]}% is read as two values; for one, write 0.{pair[1]}%."
    elif node.kind == "product":
        for above, sign, below in zip(node.parts, node.marks, node.parts[1:], strict=False):
            if sign == "/":
                yield from _of_quotient(above, below, settled)


def _of_quotient(above: Node, below: Node, settled: Collection[str]) -> Iterator[str]:
    while above.kind == "signed":
        above = above.parts[0]
    if above.kind == "power" and re.match(r"-?1\s*/", above.text[above.parts[1].column - 1 :]):
        yield "x^1/n is read as (x^1)/n; for a root, write x^(1/n)."
    top, bottom = (part.name if part.kind in ("name", "call") else "" for part in (above, below))
    if top.startswith("d") and re.fullmatch("d[a-z]", bottom) and bottom not in settled:
        yield f"{top}/{bottom} is a quotient; for a derivative, write diff(..., {bottom[1]})."
