"""Cyclic modes, their crossings with excitations, forced response and balance."""
