"""Outputs, findings and explanations."""
