"""Systems, life data, residual life, diagnosis and risk."""
