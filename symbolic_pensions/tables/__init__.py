"""Life, select and service tables, and the readers of table files."""
