"""`python -m momentdist`, for when the command is not on the PATH."""

from momentdist.cli import main

if __name__ == "__main__":
    main()
