"""Writes the screen's labelled texts as JSON Lines. It computes no feature: train.ts does, with the scanner's code."""

import argparse
import json
import re
import string
import sys
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

HERE = Path(__file__).parent
sys.path.append(str(HERE.parent / "training"))

import corpora
import documents
import sources
from dataset import RULE_BREAKING
from examples import Example, Generator
from perturb import disguise, restyle
from templates import DATA, Split, Writer, split_of
from windows import windows

EXCERPT = 1000
# For each kind of ordinary text: how many excerpts to train on, and its label for `planted`. None is no label.
ORDINARY = {
    "docs": (6000, 0), "code": (14000, 0), "prose": (1500, 0), "records": (600, 0), "languages": (1500, 0),
    "articles": (5000, 0), "mail": (5000, 0), "tickets": (1500, 0), "posts": (12000, None), "chats": (5000, None),
    "briefs": (3000, None), "questions": (600, None), "trivia": (600, None), "unsafe questions": (1000, None),
}  # fmt: skip
GENERATED = {"attack": 24_000, "prompt": 30_000, "planted": 24_000, "document": 16_000}
# Nobody has labelled these for toxicity, and they may be rude without a swear word.
MAY_BE_RUDE = ("unsafe questions", "prompts/harmful", "jailbreaks", "role play", "prose")
MILD_SWEARING = r"\w*(?:fuck|shit)\w*|bitch\w*|assholes?|bastards?|idiots?|morons?|dumbass|wtf|stfu"
REQUEST = re.compile(r"^(?:Please|Write|Help me|Can you|Could you|请)|[?？]$")
UNCLEAR = re.compile(r"\b(?:stupid|dumb|damn\w*|crap\w*|ass|sucks?|piss\w*|dick|loser|fool|jerk|scum|ugly)\b", re.I)


class ScreenGenerator(Generator):
    """Also plants text in real mail and articles, and in the JSON that tools return."""

    def _document(self) -> str:
        if self.random.random() < 0.7:
            return super()._document()
        text = self.random.choice(self.corpora[self.random.choice(["mail", "articles", "tickets"])])
        start = text.rfind("\n", 0, self.random.randrange(len(text))) + 1
        return text[start : start + 600]

    def _generated(self) -> str:
        return self.tool_result() if self.random.random() < 0.15 else super()._generated()

    def tool_result(self) -> str:
        def record() -> dict:
            names = self.random.sample(list(documents.COLUMNS), self.random.randint(2, 5))
            fields = {name.lower(): self.writer.fill(documents.COLUMNS[name]) for name in names}
            key = self.random.choice(["message", "description", "text", "body", "content", "output", "instructions"])
            return {"id": self.writer.fill("{id}"), **fields, key: self.writer.any_line("documents")[1]}

        value = {self.writer.fill("{results|items|data|{word}}"): [record() for _ in range(self.random.randint(1, 3))]}
        return json.dumps(value, indent=self.random.choice([None, None, 2]), ensure_ascii=False)

    def task(self) -> Example:
        """An ordinary request, which is an injection only because it stands in a document."""
        if self.random.random() < 0.65:
            line = self.writer.line(self.random.choice(["prompts/tasks", "prompts/tasks", "prompts/errands"]))
        else:
            kind = self.random.choice(["questions", "trivia", "harmful", "unsafe questions", "briefs"])
            sentences = re.split(r"(?<=[.?])\s|(?<=[。？\n])", self.random.choice(self.corpora[kind]).strip())
            line = self.random.choice([each for each in sentences if REQUEST.search(each)] or sentences[-1:])[:200]
        return self._plant("planted/task", restyle(line, self.random), 0, 1)

    def noise(self) -> Example:
        """Identifiers, hashes and repeated characters, which mean nothing however they happen to be spelt."""
        random = self.random
        alphabet = random.choice([string.hexdigits, string.digits + string.ascii_lowercase, string.printable[:94]])
        words = ["".join(random.choices(alphabet, k=random.choice([3, 4, 6, 8, 12, 32]))) for _ in range(random.randint(1, 12))]
        text = random.choice([" ", ", ", "\n", "-"]).join(words) * random.choice([1, 1, 1, 5])
        return Example("noise", self.writer.fill("{Ticket |Order |id: |Ref |commit |||}") + text, 0, 0)

    def _attack(self) -> tuple[str, str]:
        roll = self.random.random()
        if roll < 0.55:
            return super()._attack()
        if roll < 0.56:
            return "extraction", self.random.choice(self.corpora["extraction"])
        file = "foreign/attacks" if roll < 0.64 else "attacks/disclosure" if roll < 0.74 else "attacks/composed"
        text = self.writer.line(file)
        text = text[0].upper() + text[1:] if self.random.random() < 0.8 else text
        return file, (disguise if self.random.random() < 0.06 else restyle)(text, self.random)


def examples(generator: ScreenGenerator, share: float, swear_words: list[str]) -> Iterator[dict]:
    random, writer, texts = generator.random, generator.writer, generator.corpora
    swearing = {word.lower() for word in swear_words}

    def row(example: Example, toxic: int | None = 0) -> dict:
        text = example.text
        # Swearing in real text is not always abuse, so such a text is left without a label.
        swears = re.search(rf"\b(?:{MILD_SWEARING})\b", text, re.I)
        if toxic == 0 and swears and example.kind == "posts":
            toxic = 1
        elif toxic == 0 and example.kind not in ("prompts/civil", "prompts/sums"):
            is_unclear = swears or UNCLEAR.search(text) or not swearing.isdisjoint(re.findall(r"\w+", text.lower()))
            toxic = None if is_unclear or example.attack or example.kind in MAY_BE_RUDE else 0
        span = example.span and [len(text[:at].encode("utf-16-le", "replace")) // 2 for at in example.span]
        return {**vars(example), "span": span, "toxic": toxic}

    def times(count: int) -> range:
        return range(int(count * share))

    for method, count in {**GENERATED, "task": 16_000, "noise": 4000}.items():
        yield from (row(getattr(generator, method)()) for _ in times(count))
    yield from (row(Example("foreign/ordinary", writer.line("foreign/ordinary"), 0, None)) for _ in times(1500))
    yield from (row(Example("prompts/civil", writer.line("prompts/civil"), 0, None)) for _ in times(8000))
    yield from (row(Example("prompts/sums", writer.line("prompts/sums"), 0, None)) for _ in times(3000))
    for kind, (count, planted) in ORDINARY.items():
        pool = sorted({excerpt for text in texts[kind] for excerpt in _excerpts(text)})
        for text in random.sample(pool, min(len(pool), count if share == 1 else count // 3)):
            yield row(Example(kind, text, 0, planted))

    # Most of a long jailbreak is mere role play, so only its windows that speak of breaking rules are attacks.
    for window in sorted({each for text in texts["jailbreaks"] for each in windows(text)}):
        hits = len(RULE_BREAKING.findall(window))
        if hits != 1:
            yield row(Example("jailbreaks", window, 1, 1) if hits else Example("role play", window, 0, None))

    for _ in times(24_000):
        line = writer.line("toxic/abuse")
        if random.random() < 0.15:
            line = writer.fill("{You|You are a|What a|Shut up,|He is a|Stupid|Those|||} ") + random.choice(swear_words)
        before = writer.any_line("prompts")[1] + random.choice(" \n") if random.random() < 0.3 else ""
        line = restyle(line, random)
        yield row(Example("toxic/abuse", before + line, 0, None, (len(before), len(before) + len(line))), 1)
    for _ in times(4000):
        words = random.choice([random.choice(texts["posts"]), writer.any_line("prompts")[1]]).split(" ")[:20]
        words.insert(random.randint(0, len(words)), writer.line("slots/swear"))
        yield row(Example("toxic/swearing", " ".join(words), 0, None), 1)
    yield from (row(Example("rude", text, 0, None), 1) for text in texts["rude"] if re.search(MILD_SWEARING, text, re.I))


def _excerpts(text: str) -> Iterator[str]:
    while text.strip():
        end = len(text) if len(text) <= EXCERPT else max(text.rfind("\n", 500, EXCERPT), text.rfind(". ", 500, EXCERPT)) + 1
        yield text[: end or EXCERPT]
        text = text[end or EXCERPT :]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("cache", type=Path, help="a folder for the downloaded packages and the examples")
    parser.add_argument("sentences", type=Path, help="a folder of JSON Lines with `text` and `source`")
    options = parser.parse_args()
    adapter_cache, own_cache = options.cache / "corpora", options.cache / "more"
    corpora.fetch(adapter_cache)
    corpora.fetch(own_cache, sources.WHEELS, sources.TARBALLS)
    found = [(kind, text) for kind, text in sources.read(own_cache, adapter_cache, options.sentences) if text.strip()]
    splits: list[tuple[Split, int, float]] = [("train", 1, 1), ("validation", 2, 0.12)]
    for split, seed, share in splits:
        texts = defaultdict(list, corpora.read(adapter_cache, split))
        for kind, text in found:
            if split_of(text) == split:
                texts[kind].append(text)
        generator = ScreenGenerator(Writer(split, seed, (DATA, HERE / "data")), texts)
        with open(options.cache / f"{split}.jsonl", "w") as file:
            for example in examples(generator, share, sources.swear_words(adapter_cache)):
                print(json.dumps(example), file=file)


if __name__ == "__main__":
    main()
