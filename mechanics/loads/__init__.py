"""What acts on a wheel, and how it is held."""
