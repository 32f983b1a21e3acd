"""Data tables → life fits, usage profiles and load spectra."""
