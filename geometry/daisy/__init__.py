"""The daisy cut, whatever the wheel: its shape, the room for it between the blades, and the damage that it removes."""
