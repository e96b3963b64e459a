"""How the fields of a day, truck or door are declared, checked and put into words."""
