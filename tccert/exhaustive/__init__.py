"""Internal: searching every game within bounds."""
