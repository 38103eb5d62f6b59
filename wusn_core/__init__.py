"""Models of wireless underground sensor networks, after Z. Sun, PhD thesis, Georgia Tech, 2011."""

__version__ = "1.1.0"
