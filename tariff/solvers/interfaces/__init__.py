"""The numeric steps of the interface utilisation study. Rules prepare the data and settle the results."""
