"""Block diagrams and fault trees, solved exactly on binary decision diagrams."""
