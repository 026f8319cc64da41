"""What is made from a store: listings, HTML pages, exports and differences."""
