"""The wheel as a structure, in SI units. It knows nothing of case files, reports or commands."""
