from types import SimpleNamespace

from sympy import Integral

from tests.prover import mutants as mutation
from tests.prover.mutants import ORIGINALS, Mutant, judge, mutants, tally
from tests.prover.near_misses import a, l, r, x


def test_no_false_mutant_is_proved():
    sample = mutants(ORIGINALS, 50, seed=0)
    verdicts = [judge(mutant, timeout=2) for mutant in sample]
    assert [str(m) for m, verdict in zip(sample, verdicts, strict=True) if verdict == "false proof"] == []
    # Both kinds must occur, or the test shows nothing.
    assert tally(verdicts)["refuted"] > 25
    assert tally(verdicts)["proved"] > 2


def test_a_false_proof_would_be_noticed(monkeypatch):
    gullible = SimpleNamespace(theorem=object(), conditions=(), verdict="proved")
    monkeypatch.setattr(mutation, "prove", lambda *args, **options: gullible)
    assert judge(Mutant(Integral(l(x), (x, a, r)) > 0, (a <= r,))) == "false proof"
    assert judge(Mutant(Integral(l(x), (x, a, r)) > 0, (a < r,))) == "proved"


def test_mutants_are_distinct_and_seeded():
    sample = mutants(ORIGINALS, 200, seed=1)
    assert len(set(sample)) == 200
    assert sample == mutants(ORIGINALS, 200, seed=1)
