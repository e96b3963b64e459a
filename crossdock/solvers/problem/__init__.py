"""The day as the methods see it, and the exact tools that they share."""
