"""Files as NYISO publishes them. No earlier stage knows of any publisher."""
