"""The peak stress and its error: singular places, error indicators, hot spots and refinement."""
