"""The market-neutral rules engine. Internal: the public API is the `tariff` package."""
