"""Runs the coverage-guided fuzzer on one target: python tests/fuzz/run.py TARGET SECONDS

It needs `pip install atheris`, and stops at the first fault. That input is saved in findings/TARGET, where the tests
replay it. Give it a name that says what it shows.
"""

import argparse
import random
import re
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
NAMES = ("policy", "xml-request", "json-request", "value", "pattern", "xpath", "response")

# Most changes to single bytes only break the syntax, so half the changes swap one of these parts for another.
PARTS = [
    re.compile(pattern, re.DOTALL)
    for pattern in (
        rb'"[^"]*"',
        rb"(?<=>)[^<>]*(?=</)",
        rb' [\w:-]+="[^"]*"',
        rb"<\w+[^<>]*/>|<(Attribute\w*|Match|Target|Function)\b[^<>]*>.*?</\1>",
        rb"<(Apply|Rule|Condition|AnyOf|AllOf|Obligation\w*|Result|Subject|Resource)\b[^<>]*>(?:(?!<\1\b).)*?</\1>",
        rb'"\w+": ?(?:"[^"]*"|[\w.+-]+|\[[^][]*\]),?',
        rb"\{[^{}]*\}|\[[^][]*\]|\([^()]*\)",
        rb"[\w.-]+",
    )
]
ODD = b"null true -0 0 1e999 1.0 [] {} 18446744073709551616 NaN".split()


def mutator(atheris, seeds, vocabularies):
    known = [[match[0] for seed in seeds for match in part.finditer(seed)] for part in PARTS]

    def mutate(data, longest, seed):
        rng = random.Random(seed)
        kind = rng.randrange(len(PARTS))
        if rng.random() < 0.2:
            # Broken inputs reach new error messages, so they crowd the valid ones out of the corpus.
            data = rng.choice(seeds)
        places = list(PARTS[kind].finditer(data))
        if not places or not known[kind] or rng.random() < 0.5:
            return atheris.Mutate(data, longest)
        place, other = rng.choice(places), rng.choice(known[kind])
        word = rng.choice(next((words for words in vocabularies if place[0] in words), rng.choice(vocabularies)))
        new = rng.choice([other, other, other + place[0], place[0] * 2, b"", word, word, rng.choice(ODD)])
        return (data[: place.start()] + new + data[place.end() :])[:longest]

    return mutate


def xpath_words():
    from elementpath import XPath2Parser

    return [symbol.encode() for symbol in XPath2Parser.symbol_table]


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("target", choices=NAMES)
    parser.add_argument("seconds", type=int)
    options = parser.parse_args()
    try:
        import atheris
    except ImportError:
        parser.error("the fuzzer is not installed; run: python -m pip install atheris")

    sys.path += [str(HERE.parent / "support"), str(HERE.parents[1])]
    # The engine imports much of itself on first use, so everything is instrumented for as long as the run lasts.
    with atheris.instrument_imports(include=["xacml"]), tempfile.TemporaryDirectory() as corpus:
        from tests.fuzz.seeds import IDENTIFIERS, SEEDS
        from tests.fuzz.targets import TARGETS

        target, seeds, findings = TARGETS[options.target], SEEDS[options.target], HERE / "findings" / options.target
        findings.mkdir(parents=True, exist_ok=True)
        for number, seed in enumerate(seeds):
            Path(corpus, f"seed-{number}").write_bytes(seed)
            target(seed)
        identifiers = [[f'"{uri}"'.encode() for uri in uris] for uris in IDENTIFIERS]
        vocabularies = [xpath_words()] if options.target == "xpath" else identifiers
        flags = f"-max_total_time={options.seconds} -max_len=16384 -timeout=30 -print_final_stats=1".split()
        arguments = [sys.argv[0], *flags, f"-artifact_prefix={findings}/", corpus, str(findings)]
        atheris.Setup(arguments, target, custom_mutator=mutator(atheris, seeds, vocabularies))
        atheris.Fuzz()


if __name__ == "__main__":
    main()
