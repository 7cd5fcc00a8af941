"""The product version, stored with every run."""

__version__ = "1.2.0"
