"""The market-neutral rules engine. Internal: the public API is the `tariff` package."""

__version__ = "0.2.0"
