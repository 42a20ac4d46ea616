"""A wheel from a mesh file."""
