"""gmsh and its OpenCASCADE kernel, in child processes."""
