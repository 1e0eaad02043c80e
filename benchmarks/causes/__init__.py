"""How often `reconcile` names the right cause of a planted error, and how often a false one."""
