"""`derive` and `solve`: guess a formula, write it as an actuary would, and have the prover check it.

Nothing here is trusted. The guesses ignore special cases and convergence, and only the proof makes an answer.
"""
