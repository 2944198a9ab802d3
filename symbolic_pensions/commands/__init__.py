"""One module for each command. None imports anything heavy until it runs, so that `--help` is quick."""

from symbolic_pensions.status import exit_status

__all__ = ["exit_status"]
