"""Commands, tables and progress in the terminal; no engineering."""
