"""Formulas in LaTeX, described in docs/latex.md.

`tokens`, `macros`, `words` and `roles` turn the text into the signs that a reader sees, `grammar` makes a
tree of them, and `meaning` rewrites that as a tree of the typed language. No TeX is ever run.
"""
