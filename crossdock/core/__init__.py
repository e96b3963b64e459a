"""Days, plans and the rules between them. Nothing here knows a solver, a file or a screen."""
