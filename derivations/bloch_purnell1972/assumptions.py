"""The hypotheses that the sections share."""

from sympy import And

from symbolic_pensions import forall
from symbolic_pensions.actuarial.discrete.ages import k, r, x, z
from symbolic_pensions.actuarial.discrete.interest import i
from symbolic_pensions.actuarial.discrete.vesting_commutation import w

interest = i > -1
some_stay = forall(w(k) < 1, (k, x, r - 1))
some_stayed = forall(w(k) < 1, (k, x - 1, r - 1))
working = x < r
vested = z <= x
not_vested = And(x <= z, z < r)
standing = [interest, some_stay, working]
