"""Numbers from the same expressions: lambdify, quadrature, life tables and their readers."""
