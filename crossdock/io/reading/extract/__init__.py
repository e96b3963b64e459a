"""Stage 5: trucks, goods, doors and settings, taken out of their sheets."""
