"""Stage 2: bytes to sheets of raw cells."""
