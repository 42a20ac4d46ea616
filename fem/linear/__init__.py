"""Symmetric systems of equations in 3x3 blocks, and their solvers."""
