"""The library: a module or a package for each paper, installed as symbolic_pensions.derivations."""
