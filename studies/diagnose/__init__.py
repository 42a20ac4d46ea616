"""The state of an electric drive from records of its currents and voltages."""
