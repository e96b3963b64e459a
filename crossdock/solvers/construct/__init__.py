"""First plans: dispatching, and the choice of trucks to hold."""
