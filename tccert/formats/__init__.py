"""Internal: game files in; certificates and exports out."""
