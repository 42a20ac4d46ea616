"""Resonance, fatigue and balance of a wheel."""
