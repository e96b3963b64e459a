"""Plans for a changed day that move few trucks."""
