"""The loads on a wheel and its support, solved on a mesh for any materials."""
