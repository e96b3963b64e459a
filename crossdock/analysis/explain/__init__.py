"""Why a truck waits or leaves short, and why a day has no plan."""
