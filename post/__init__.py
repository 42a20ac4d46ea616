"""Stress measures, pictures, the report frame, result folders and the viewer."""
