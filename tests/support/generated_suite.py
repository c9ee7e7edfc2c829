"""The suite of random policies and requests."""

import gzip
import json

from suites import SUITES


def generated_cases():
    """A list of {"policy": XML, "cases": [{"request": XML, "decision": ...}, ...]}."""
    with gzip.open(SUITES / "generated" / "cases.jsonl.gz") as lines:
        return [json.loads(line) for line in lines]
