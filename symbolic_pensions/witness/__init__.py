"""Explicit cases: for counterexamples, for examples that meet hypotheses, and for spot checks.

A case gives each symbol an exact value, and each arbitrary function a shape: a formula such as exp(-x/50).
Floats only pick the likely cases. One counts when exact algebra or interval arithmetic confirms it.
No rule of calculus is shared with the kernel, so that each checks the other.

    counterexample   the two entry points, and in `result` what they return
    clauses, domain  statements in one form, and what it takes for them to be defined
    relevance        which hypotheses bear on the claim
    plan             the equations among them, solved with `equations`, `systems` and `extensions`
    numbers, shapes  the values and the functions to try for what the plan leaves free
    search, order    cases that seem to meet the hypotheses, and the order in which they are tried
    margins, screen  whether a statement looks true in floats; `precise` repeats that in more digits
    certainty        whether it is surely true, by `bounds/`; `kinds` and `failure` build on it
"""
