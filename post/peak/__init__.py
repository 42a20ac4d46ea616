"""The peak of a nodal field: where it may be read, how far it may be off, and where to refine."""
