"""One twisted blade: its sections, its surface and its fillets."""
