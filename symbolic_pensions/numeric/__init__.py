"""Numbers from the same expressions: lambdify, with its sums, integrals and limits."""
