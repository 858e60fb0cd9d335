"""The charging forms, by subject."""
