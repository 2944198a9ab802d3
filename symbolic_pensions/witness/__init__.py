"""Numerical witnesses: explicit values and functions that meet hypotheses, and what a statement is there.

They share no rule with the kernel, so that each checks the other.
"""
