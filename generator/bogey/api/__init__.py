"""Each command's work as a function, which the commands and `import bogey` both call."""
