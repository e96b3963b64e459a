"""The smallest pieces: numbers, clock times, loads, words and errors."""
