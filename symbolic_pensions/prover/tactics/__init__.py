"""The tactics, a file each. strategy.py gives their order."""
