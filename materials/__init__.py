"""The material library, elasticity, laminates and failure criteria."""
