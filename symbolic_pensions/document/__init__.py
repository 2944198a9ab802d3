"""Derivations, their results and their spot checks."""

TIMEOUT = 60.0  # seconds for each line: far more than any needs, so that a busy machine changes no verdict
