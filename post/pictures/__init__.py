"""Pictures of a wheel, drawn without a display."""
