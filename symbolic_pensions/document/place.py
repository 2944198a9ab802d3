"""Where a line of a derivation was written, so that a fault is reported there and not as a traceback."""

import os
import sys
import sysconfig
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

_HERE = str(Path(__file__).parent) + os.sep
_NOT_THE_AUTHORS = (
    "<",
    str(Path(__file__).parent.parent) + os.sep,
    *(sysconfig.get_path(name) + os.sep for name in ("stdlib", "purelib", "platlib")),
)
_TWO_RELATIONS = (
    ". Python cannot chain formulas, or join them with `and`, `or` or `if`. "
    "For a <= x < b write two relations: And(a <= x, x < b), or a <= x, x < b in a list of hypotheses"
)


@dataclass(frozen=True)
class Place:
    file: str
    line: int = 0

    @property
    def path(self) -> str:
        """The file, relative to the working directory if it lies below it."""
        return self.file.removeprefix(os.getcwd() + os.sep)

    def __str__(self) -> str:
        return f"{self.path}:{self.line}" if self.line else self.path


@dataclass(eq=False)
class DerivationError(ValueError):
    """A fault in a derivation, at a line of its file."""

    place: Place
    message: str

    def __str__(self) -> str:
        return f"{self.place}: {self.message}"


def caller() -> Place:
    """The line that called into this package, or into a module that sets `__tracebackhide__`."""
    frame = sys._getframe()
    while frame.f_back and (
        frame.f_code.co_filename.startswith(_HERE) or frame.f_globals.get("__tracebackhide__")
    ):
        frame = frame.f_back
    return Place(frame.f_code.co_filename, frame.f_lineno)


@contextmanager
def blame(place: Place) -> Iterator[None]:
    """Turn any error into a DerivationError at the author's last line in it, or else at `place`."""
    try:
        yield
    except DerivationError:
        raise
    except (Exception, SystemExit) as error:
        message = str(error)
        for frame in traceback.extract_tb(error.__traceback__):
            if frame.filename == place.file or not frame.filename.startswith(_NOT_THE_AUTHORS):
                place = Place(frame.filename, frame.lineno or 0)
        if isinstance(error, SyntaxError) and error.filename and not error.filename.startswith("<"):
            place, message = Place(error.filename, error.lineno or 0), error.msg
        if isinstance(error, TypeError) and message.startswith("cannot determine truth value of Relational"):
            message += _TWO_RELATIONS
        raise DerivationError(place, f"{type(error).__name__}: {message}") from error
