"""A wheel with twisted blades, open or closed, built round a gas path."""
