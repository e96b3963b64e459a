"""One day or plan against another."""
