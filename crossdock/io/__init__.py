"""Files to days, plans to files, and saved scenarios."""
