"""The gas vented when compressor units stop."""
