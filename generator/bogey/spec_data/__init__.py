"""What a spec takes from the tables that it names. The readers load only when it names one."""
