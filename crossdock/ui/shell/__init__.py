"""What surrounds every page, and the controls that start a solve."""
