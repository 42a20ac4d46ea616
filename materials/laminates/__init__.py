"""Plies, lay-ups and their failure criteria."""
