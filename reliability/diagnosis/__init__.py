"""Damage of an electric drive, judged from its three-phase currents and voltages."""
