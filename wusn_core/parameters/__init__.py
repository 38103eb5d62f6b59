"""The configuration: every parameter with its default, its limits and its origin."""
