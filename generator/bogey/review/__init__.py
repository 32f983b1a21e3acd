"""Two plans → what the change does to each test."""
