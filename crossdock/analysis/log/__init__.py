"""A day as its log says that it stands, and what is then left to plan."""
