"""Turn any text into LaTeX that shows that text and does nothing else, under plain pdflatex."""

import re
import unicodedata
from itertools import pairwise

_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi "
    "chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Upsilon Phi Psi Omega varepsilon vartheta "
    "varphi varsigma"
)
GREEK = dict(zip(_GREEK_NAMES.split(), "αβγδϵζηθικλμνξπρστυϕχψωΓΔΘΛΞΠΣΥΦΨΩεϑφς", strict=True))

_SIGNS = (
    r"≤\le ≥\ge ≠\ne ≈\approx ≡\equiv ±\pm ∓\mp ×\times ÷\div ·\cdot ⋅\cdot ∙\cdot •\bullet −- ∞\infty "
    r"∫\int ∑\sum ∏\prod ∂\partial √\surd →\to ←\leftarrow ↔\leftrightarrow ⇒\Rightarrow ⇔\Leftrightarrow "
    r"↦\mapsto ↑\uparrow ↓\downarrow ∈\in ∉\notin ⊂\subset ⊆\subseteq ∪\cup ∩\cap ∀\forall ∃\exists "
    r"∅\emptyset "
    r"∆\Delta ∇\nabla ∝\propto ∼\sim ≪\ll ≫\gg ℓ\ell µ\mu ′{}' ″{}'' °{}^\circ †\dagger ‡\ddagger ¬\neg "
    r"∧\wedge ∨\vee ℝ\mathbb{R} ℤ\mathbb{Z} ℕ\mathbb{N} ✓\checkmark §\mathsection ¶\mathparagraph "
    r"£\mathsterling ¥\yen << >> || \\backslash {\{ }\} ~\sim"
)
_MATH = {entry[0]: entry[1:] for entry in _SIGNS.split()}
_MATH |= {letter: "\\" + name for name, letter in GREEK.items()}
_LETTERS = "ßss æae ÆAE œoe ŒOE øo ØO łl ŁL ıi"
_TEXT = {
    **{sign: "\\" + sign for sign in "%&#_"},
    **dict(zip("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "ABEZHIKMNOPTXo", strict=True)),
    **{entry[0]: f"\\{entry[1:]}{{}}" for entry in _LETTERS.split()},
    "$": r"\ensuremath{\mathdollar}",  # the text dollar comes from a font that small installations lack
    "^": r"\^{}",
    '"': "''",
    "[": "{[}",  # after \\ or \item a bracket would start an option, and a star would be swallowed
    "]": "{]}",
    "*": "{*}",
    "`": "{`}",
    "“": "``",
    "”": "''",
    "‘": "`",
    "’": "'",
    "–": "--",
    "—": "---",
    "…": r"\dots{}",
    "€": "EUR",
    "⁄": "/",
    "\u00a0": "~",
}
_ACCENTS = dict(
    zip(
        "\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327\u0323",
        "`'^~=u.\"rHvcd",
        strict=True,
    )
)
_LONGEST_WORD = 24


class Tex(str):
    """LaTeX that we made ourselves. Templates escape every other string."""


def escape(text: str) -> str:
    """A character that the standard fonts lack is shown by its code point, such as [U+5E74]."""
    text = re.sub(r'(?<![^\s(\[])"', "“", unicodedata.normalize("NFC", text))
    return " ".join(map(_word, re.split(r"[^\S\u00a0]+", text)))


def _word(word: str) -> str:
    # A path or an address has no place to break, and would pass the margin.
    joint = r"\allowbreak{}" if len(word) > _LONGEST_WORD else ""
    parts = [_character(character) for character in word]
    # Two hyphens, as in --pdf, must not join into a dash.
    return joint.join("-{}" if pair == ("-", "-") else pair[0] for pair in pairwise([*parts, ""]))


def _character(character: str) -> str:
    if character in _TEXT:
        return _TEXT[character]
    if character in _MATH:
        return rf"\ensuremath{{{_MATH[character]}}}"
    if character.isascii() and character.isprintable():
        return character
    if unicodedata.category(character) in ("Cc", "Cf"):
        return ""
    base, *marks = list(unicodedata.normalize("NFD", character))
    if base.isascii() and marks and all(mark in _ACCENTS for mark in marks):
        for mark in marks:
            base = f"\\{_ACCENTS[mark]}{{{base}}}"
        return base
    simpler = unicodedata.normalize("NFKC", character)
    if simpler == character:
        return f"{{[}}U+{ord(character):04X}{{]}}"
    position = unicodedata.decomposition(character).split()[0]
    command = {"<super>": r"\textsuperscript", "<sub>": r"\textsubscript"}.get(position, "")
    return f"{command}{{{''.join(map(_character, simpler))}}}"


def paragraphs(text: str) -> str:
    """Escaped text in which a blank line still ends a paragraph."""
    # Unlike \par, \endgraf is allowed in every argument.
    return "\\endgraf\n".join(map(escape, re.split(r"\n\s*\n", text)))


def escape_markdown(text: str) -> str:
    text = re.sub(r"[ \t]*\n[ \t]*", "\n", text)
    return re.sub(r"[\\`*_\[\]#|$~]", r"\\\g<0>", text.replace("&", "&amp;").replace("<", "&lt;"))


def slug(name: str) -> str:
    """A name that is safe as a file name and in a \\label. Different names stay different."""
    safe = re.sub(r"[^A-Za-z0-9_.-]|^\.", lambda odd: f"+{ord(odd[0]):x}+", name)
    if not safe:
        raise ValueError("a name or a label cannot be empty")
    return safe
