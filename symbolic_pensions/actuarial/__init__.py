"""The vocabulary: a concept per file, each definition with its notation beside it."""
