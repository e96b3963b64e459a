"""Turns files as planners have them into a day. `upload.read_upload` is the way in."""
