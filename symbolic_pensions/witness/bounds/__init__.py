"""What is certain about an explicit formula, by exact algebra and interval arithmetic. Nothing is sampled.

A term is a formula in the form of `terms`. A span is an interval for one variable, and a box is a span for
each. A total is an integral, sum or product. Each module uses only those above it:

    terms        the few operations that every formula is translated into
    algebra      identities, and the integrals and sums of x^n e^(kx)
    intervals    an enclosure of a term over a box
    scales       rates of growth, and their tails
    expansions   an enclosure all the way to infinity
    signs        the signs that a term may take in a box
    breaks       where a term jumps or bends
    riemann      the integral that a sum in small steps tends to
    reduction    a term with its branches chosen, and its totals, derivatives and limits worked out
    quadrature   an enclosure of an integral or sum that has no closed form
    cover        a statement at every point of some ranges, by dividing them
    translation  from sympy's formulas to terms, and back
"""
