"""The workbench: a local web application over a folder. Each action is a call of the public API."""
