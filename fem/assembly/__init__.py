"""From elements and supports to one system of equations."""
