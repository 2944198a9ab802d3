import pytest
from sympy import true

from symbolic_pensions import Derivation, forall, part, step, symbol

x = symbol("x")


@pytest.mark.parametrize("decided", [x != 0, x == 0])
@pytest.mark.parametrize(
    "write",
    [
        step,
        lambda fact: forall(fact, (x, 0, 1)),
        lambda fact: part(x > 1, given=[fact]),
        lambda fact: Derivation("memo", "Memo", assumptions={"Not zero.": fact}),
        lambda fact: Derivation("memo", "Memo").theorem("1", "One", fact),
        lambda fact: Derivation("memo", "Memo").difference("1", "One", x > 1, given=fact),
        lambda fact: Derivation("memo", "Memo").definition("1", "One", fact),
    ],
)
def test_what_python_has_decided_is_refused_with_advice(write, decided):
    with pytest.raises(TypeError, match=r"Ne\(lhs, rhs\) for lhs != rhs"):
        write(decided)


def test_a_hypothesis_that_sympy_knows_is_dropped():
    assert part(x > 1, given=[true, x > 2]).extra == (x > 2,)
