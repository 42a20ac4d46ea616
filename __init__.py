"""Stress, resonance, reliability and economics of centrifugal compressors for gas pipelines."""
