"""Sections 2.2-2.3: Figs 1-12."""
