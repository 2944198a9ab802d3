"""The library: a module or a package for each paper, installed as symbolic_pensions.derivations."""

# In the volume, each paper comes before those that discuss it or build on it. Any not listed come last.
READING_ORDER = (
    *("bowers1979", "pennisten1979", "nesbitt1982", "cooper_hickman1967"),
    *("trowbridge1972", "bloch_purnell1972", "tino1972", "winklevoss1993", "standard"),
)
