"""Life laws from a table of failures."""
