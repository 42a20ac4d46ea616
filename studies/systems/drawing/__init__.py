"""Drawings of block diagrams and fault trees."""
