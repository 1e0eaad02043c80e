"""The DC model of a network, and the studies that need no optimisation."""
