"""Errata, status, and writing the store."""
