"""What a plan comes to: its transfers, stock, measures and verdict."""
