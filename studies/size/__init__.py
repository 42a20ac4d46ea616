"""The `size` job: dimensions, velocity triangles and drawings from a duty point."""
