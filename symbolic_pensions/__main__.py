"""`python -m symbolic_pensions`, for when the command is not on the path."""

from symbolic_pensions.cli import main

main()
