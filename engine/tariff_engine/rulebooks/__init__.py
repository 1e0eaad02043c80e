"""Rulebook folders: manifests, imports and versions."""
