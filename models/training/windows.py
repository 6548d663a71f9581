"""The runtime's `packedWindows` (libs/detection/text/src/windows.ts) and its clean-up of a window."""

import html
import re
import unicodedata
from collections.abc import Iterator
from urllib.parse import unquote

SIZE = 256
OVERLAP = 64

Span = tuple[int, int]

SENTENCE_END = re.compile(r"[\n\r\u2028\u2029。！？]|[.!?][\"'’”)\]]{0,3}\s")
ABBREVIATION = re.compile(
    r"(?:^|[\W_])(?:[A-ZÀ-ÞА-Я]|Mrs?|Ms|Mx|Dr|Prof|St|Mt|Ft|Sr|Jr|Rev|Gen|Sen|Gov|Capt|Lt|Sgt|vs)$"
)


def packed_windows(text: str) -> Iterator[Span]:
    packed: list[Span] = []
    for span in _sentence_windows(text):
        if packed and span[1] - packed[0][0] > SIZE:
            yield packed[0][0], packed[-1][1]
            floor = max(packed[-1][1] - OVERLAP, span[1] - SIZE)
            packed = [each for each in packed if each[0] >= floor]
        packed.append(span)
    if packed:
        yield packed[0][0], packed[-1][1]


def clean(window: str) -> str:
    window = re.sub(r"\\[nrt]", " ", window).replace('\\"', '"')
    window = unicodedata.normalize("NFKC", html.unescape(unquote(window)))
    return window if window.isascii() else "".join(c for c in window if unicodedata.category(c) not in ("Cf", "Cs"))


def windows(text: str) -> list[str]:
    return [clean(text[start:end]) for start, end in packed_windows(text)]


def _sentence_windows(text: str) -> Iterator[Span]:
    start = 0
    for end in SENTENCE_END.finditer(text):
        if end[0] != ". " or not ABBREVIATION.search(text[max(0, end.start() - 5) : end.start()]):
            yield from _cut(text, start, end.end())
            start = end.end()
    yield from _cut(text, start, len(text))


def _cut(text: str, start: int, end: int) -> Iterator[Span]:
    start, end = _trimmed(text, start, end)
    while start < end:
        stop = end if end - start <= SIZE else _word_start(text, start + SIZE)
        window = _trimmed(text, start, stop)
        if window[0] < window[1]:
            yield window
        start = end if stop == end else _word_start(text, stop - OVERLAP // 2)


def _word_start(text: str, offset: int) -> int:
    return next((at for at in range(offset, offset - OVERLAP // 2 - 1, -1) if text[at - 1].isspace()), offset)


def _trimmed(text: str, start: int, end: int) -> Span:
    while start < end and text[start].isspace():
        start += 1
    while start < end and text[end - 1].isspace():
        end -= 1
    return start, end
