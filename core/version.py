"""The product version, stored with every run."""

__version__ = "1.0.0"
