"""From syntax trees to typed rules, or to every problem in them."""
