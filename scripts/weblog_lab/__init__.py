"""What the make targets run."""

import sys

# nbformat loads jsonschema, which loads this optional package if it can. That takes two seconds in
# every command and for every submission, to check a format that notebooks do not use.
sys.modules.setdefault("rfc3987_syntax", None)  # type: ignore[arg-type]
