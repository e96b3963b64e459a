"""Seeded random days."""
