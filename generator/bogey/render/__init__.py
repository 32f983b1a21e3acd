"""Plans and verdicts → documents and charts."""
