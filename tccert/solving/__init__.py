"""Internal: talking to z3, and running work where it can be stopped."""
