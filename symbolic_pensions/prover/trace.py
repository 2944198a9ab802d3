"""What the search tried, for `prove --trace`."""

from collections.abc import Iterator
from itertools import groupby, islice

from symbolic_pensions.prover.display import Display
from symbolic_pensions.prover.result import Step, Steps
from symbolic_pensions.prover.search import Try

DEEPEST_SHOWN = 2
MOST_LINES = 300


def traced(tries: list[Try], display: Display) -> Steps:
    lines = list(islice(_lines(tries, display, 0), MOST_LINES + 1))
    if len(lines) > MOST_LINES:
        lines[-1] = Step("and more, which is left out")
    return Steps(lines)


def _lines(tries: list[Try], display: Display, level: int) -> Iterator[Step]:
    """Each goal with the tactics tried on it. A side goal that one tactic proved is left out."""
    tries = [each for each in tries if each.result != "nothing to do"]
    for formula, group in groupby(tries, key=lambda each: each.goal.formula):
        own = list(group)
        routine = len(own) == 1 and own[0].result == "proved"
        if (routine and (level or own[0] is not tries[-1])) or not display.knows(formula):
            continue
        yield Step("goal: {}", (display(formula),), 2 * level)
        for each in own:
            yield Step(_summary(each), (), 2 * level + 1)
            if level + 1 < DEEPEST_SHOWN:
                yield from _lines(each.inner, display, level + 1)


def _summary(tried: Try) -> str:
    name = tried.tactic.__name__.replace("_", " ") + (f" (effort {tried.effort})" if tried.effort else "")
    return f"{name}: {tried.result or 'cut short'}" + (f", {tried.steps} steps" if tried.steps > 1 else "")
