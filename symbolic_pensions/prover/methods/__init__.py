"""Reasoning that several tactics share."""
