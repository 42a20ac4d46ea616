"""CSV and xlsx tables, and the meaning of their cells."""
