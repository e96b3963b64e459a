"""The dashboard: session state, background jobs, and the pieces that pages arrange."""
