"""Markets cleared on the network by linear programming."""
