"""Runs Presidio for the benchmark. Each line in is a JSON list of texts, and each line out their times and entities.

Usage: presidio_server.py patterns|whole
"""

import json
import os
import sys
import time
from collections.abc import Callable

# Its email recognizer would otherwise fetch the public suffix list.
os.environ["TLDEXTRACT_PUBLIC_SUFFIX_LIST_URLS"] = ""

import spacy  # noqa: E402
from presidio_analyzer import AnalyzerEngine, PatternRecognizer, RecognizerRegistry, RecognizerResult  # noqa: E402

Analyze = Callable[[str], list[RecognizerResult]]


def patterns() -> Analyze:
    """Only the default recognizers that are regular expressions: no NER, context words or phone numbers."""
    registry = RecognizerRegistry()
    registry.load_predefined_recognizers(languages=["en"])
    recognizers = [each for each in registry.recognizers if isinstance(each, PatternRecognizer)]
    return lambda text: [result for each in recognizers for result in each.analyze(text, each.supported_entities)]


def whole() -> Analyze:
    if not spacy.util.is_package("en_core_web_lg"):
        sys.exit("en_core_web_lg is not installed, and Presidio would download it")
    analyzer = AnalyzerEngine()
    return lambda text: analyzer.analyze(text, "en")


def timed(analyze: Analyze, text: str) -> dict:
    started = time.perf_counter()
    results = analyze(text)
    ms = (time.perf_counter() - started) * 1000
    return {"ms": ms, "entities": [{"type": each.entity_type, "start": each.start, "end": each.end} for each in results]}


def main(kind: str) -> None:
    analyze = {"patterns": patterns, "whole": whole}[kind]()
    for line in sys.stdin.buffer:
        print(json.dumps([timed(analyze, text) for text in json.loads(line)]), flush=True)


if __name__ == "__main__":
    main(sys.argv[1])
