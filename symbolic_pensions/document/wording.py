"""An author's prose: a string, or ("words with {} fields", field, ...)."""

from collections.abc import Iterator
from dataclasses import dataclass
from string import Formatter
from typing import Any

from sympy import Basic, FunctionClass

from symbolic_pensions.render.pages import Words
from symbolic_pensions.render.words import prose

Prose = str | tuple[Any, ...] | Basic


@dataclass(frozen=True)
class Wording:
    """Prose whose fields have been counted. With no fields, braces are text."""

    words: str = ""
    fields: tuple[Any, ...] = ()

    @classmethod
    def of(cls, prose: Any) -> "Wording":
        if isinstance(prose, str):
            return cls(prose)
        if isinstance(prose, Basic | FunctionClass):
            return cls("{}", (prose,))
        if not (isinstance(prose, tuple) and prose and isinstance(prose[0], str)):
            raise TypeError(f'prose is a string or ("words with {{}} fields", formula, ...), not {prose!r}')
        words, *fields = prose
        names = [name for _, name, _, _ in Formatter().parse(words) if name is not None] if fields else []
        if not any(names) and len(names) != len(fields):
            raise ValueError(
                f"{words!r} needs a value for each {{}}, which is {len(names)}, not {len(fields)}"
            )
        if not all(name == "" or (name.isdigit() and int(name) < len(fields)) for name in names):
            raise ValueError(f"the fields of {words!r} must be {{}}; write {{{{ and }}}} for braces")
        return cls(words, tuple(cls.of(field) if isinstance(field, tuple) else field for field in fields))

    def formulas(self) -> Iterator[Basic]:
        for field in self.fields:
            if isinstance(field, Wording):
                yield from field.formulas()
            elif isinstance(field, Basic):
                yield field

    def printed(self, within: str) -> Words:
        """As it reads in the derivation named `within`, where a result of another one needs its source."""
        if not self.fields:
            return self.words
        return prose(self.words, *(f.printed(within) if hasattr(f, "printed") else f for f in self.fields))

    def __bool__(self) -> bool:
        return bool(self.words)
