"""A plan played through random delays."""
