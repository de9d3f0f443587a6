"""Internal: games, utilities, the multinomial product and states. No input or output."""
