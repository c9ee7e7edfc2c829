"""`python -m xacml.service` is the `xacml` command."""

from .cli import main

if __name__ == "__main__":
    main()
