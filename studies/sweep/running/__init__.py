"""Solving many points: their keys, their store, and the processes that solve them."""
