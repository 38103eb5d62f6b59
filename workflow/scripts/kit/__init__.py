"""The one plotting kit."""
