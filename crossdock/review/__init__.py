"""Past days against their log: what happened, what the bookings would have given, and what hindsight finds."""
