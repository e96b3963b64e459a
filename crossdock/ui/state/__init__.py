"""What a browser tab keeps: its work, its jobs and its visitor."""
