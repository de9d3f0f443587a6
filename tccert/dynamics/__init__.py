"""Internal: improving dynamics."""
