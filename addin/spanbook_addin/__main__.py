"""The program `spanbook`, also as `python -m spanbook_addin`."""

import gc
import sys


def main() -> None:
    # A run makes many small objects and hardly any cycles; looking for those took a tenth of its time.
    gc.set_threshold(500_000)
    from spanbook_addin import cli

    status = cli.main()
    gc.freeze()
    sys.exit(status)


if __name__ == "__main__":
    main()
