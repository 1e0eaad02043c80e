"""Refunds and surcharges with interest, from an old run and a new one."""
