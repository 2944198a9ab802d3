"""The paper's two Lexis diagrams, redrawn. The ages in them are schematic."""

from typing import Any

from symbolic_pensions import Section
from symbolic_pensions.actuarial.continuous.funding import IP, TP, P
from symbolic_pensions.actuarial.continuous.plan import a, r, t
from symbolic_pensions.actuarial.continuous.retired import B

from . import average_age, payment_age, terms
from .average_age import x_avg
from .payment_age import y_avg

section = Section(
    "Lexis diagrams",
    "A generation moves along a diagonal, where only interest changes a value. Down a vertical, growth "
    "offsets interest. A horizontal arrow is the term of an annuity certain.",
)

entry, average, retirement, payment = 0.0, 2.0, 3.5, 5.0
past, future = retirement - average, average - entry


def path(start: tuple[float, float], end: tuple[float, float]) -> list[tuple[Any, ...]]:
    """An arrow with its head short of the end, where a dot would hide it."""
    head = tuple(0.3 * first + 0.7 * last for first, last in zip(start, end, strict=True))
    return [(start, head, "arrow"), (start, end)]


section.diagram(
    "1",
    "The funding functions of the active members",
    x_label="Time",
    y_label="Age",
    lines=[
        ((-future, entry), (0, average), "dashed"),
        *path((0, average), (past, retirement)),
        *path((0, entry), (retirement, retirement)),
        *path((0, retirement), (past, retirement)),
        *path((-past, average), (0, average)),
        *path((0, average), (future, average)),
        *path((0, retirement), (0, average)),
        ((0, entry), (0, average), "dashed"),
    ],
    points={
        (0, entry): IP(t),
        (0, average): P(t),
        (0, retirement): TP(t),
        (past, retirement): "",
        (retirement, retirement): "",
    },
    captions={
        (past, 3.72): TP(t + r - x_avg),
        (retirement, 3.72): TP(t + r - a),
        (1.15, 2.8): ("{}", average_age.deferred_purchase),
        (1.35, 1.0): ("{}", average_age.initial_cost),
        (0.6, 3.3): ("{}", terms.liability),
        (-1.0, 1.8): ("{}", terms.accumulation),
        (0.9, 1.8): ("{}", terms.future_costs),
        (-0.25, 2.85): ("{}", average_age.cost_ratio),
    },
    x_ticks={0: t},
    y_ticks={entry: a, average: x_avg, retirement: r},
    says="After Figure 1 of the paper. The dashed diagonal is the mean path of today's active members.",
)

section.diagram(
    "2",
    "The funding functions of the whole group",
    x_label="Time",
    y_label="Age",
    lines=[
        ((-future, entry), (0, average), "dashed"),
        ((0, average), (payment - average, payment), "dashed"),
        ((0, entry), (payment, payment), "dashed"),
        *path((0, payment), (0, retirement)),
        *path((0, retirement), (0, average)),
        *path((0, average), (0, entry)),
        *path((0, payment), (payment - average, payment)),
        *path((payment - average, payment), (payment, payment)),
        *path((0, average), (future, average)),
    ],
    points={(0, entry): IP(t), (0, average): P(t), (0, retirement): TP(t), (0, payment): B(t)},
    captions={
        (-0.4, 1.0): ("{}", payment_age.initial_cost),
        (4.4, 5.25): ("{}", payment_age.benefits),
        (-0.4, 4.4): ("{}", payment_age.terminal_cost),
        (-0.4, 2.9): ("{}", payment_age.normal_cost),
        (2.4, 5.25): ("{}", payment_age.liability),
        (1.3, 2.25): ("{}", payment_age.future_costs),
    },
    x_ticks={0: t},
    y_ticks={entry: a, average: x_avg, retirement: r, payment: y_avg},
    says=(
        "After Figure 2 of the paper. Each path starts at {}, but that of {} starts at {}.",
        *(B(t), payment_age.future_costs, P(t)),
    ),
)
