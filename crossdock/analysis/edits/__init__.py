"""Changed copies of a day."""
