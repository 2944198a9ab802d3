"""Derivations, their results and their spot checks."""
