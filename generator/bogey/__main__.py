"""`python -m bogey`."""

from bogey.cli import main

if __name__ == "__main__":
    main()
