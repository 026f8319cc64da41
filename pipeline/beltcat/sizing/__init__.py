"""Drive sizing: arithmetic over the store, with no catalogue figure in code."""
