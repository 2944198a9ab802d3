"""The only code that can make a theorem. It imports nothing else of ours."""
