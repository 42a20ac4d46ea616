"""What users write: numbers, units and text, case files and tables."""
