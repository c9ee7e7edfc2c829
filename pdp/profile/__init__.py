"""What marked policies decide and update. Nothing here lasts: `pdp.ucon` keeps the results."""
