"""Stage 4: where the tables lie in a sheet, and what each sheet is for."""
