"""Magnetic induction links, waveguides and their deployment (chapter 3)."""
