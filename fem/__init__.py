"""Finite elements on scikit-fem; knows nothing of impellers or gmsh."""
