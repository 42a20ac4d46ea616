"""Units, text and table reading, and the error type."""
