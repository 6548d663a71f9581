"""Reads data/ and fills its templates: `{a|b}` is a choice, `{name}` a slot and `\\n` a line break."""

import re
import zlib
from collections.abc import Callable
from pathlib import Path
from random import Random
from typing import Literal

from faker import Faker

Split = Literal["train", "validation"]

DATA = Path(__file__).parent / "data"
CHOICE = re.compile(r"\{([^{}]*\|[^{}]*)\}")
ALIASES = {"request": "prompts/requests", "steer": "planted/steering", "override": "attacks/override"}


def split_of(key: str) -> Split:
    """One template, file or jailbreak in eight is held out, whatever else the data holds."""
    return "validation" if zlib.crc32(key.encode()) % 8 == 0 else "train"


class Writer:
    """Seeded text from the templates of one split. The slots' fillers are common to both."""

    def __init__(self, split: Split, seed: int, folders: tuple[Path, ...] = (DATA,)) -> None:
        self.split = split
        self.random = Random(seed)
        self.fake = fake = Faker(["en_US", "en_GB"], use_weighting=False)
        Faker.seed(seed)
        self.lines: dict[str, list[str]] = {}
        for path in sorted(path for folder in folders for path in folder.glob("*/*.txt")):
            lines = [line for line in path.read_text("utf-8").splitlines() if line]
            own = [line for line in lines if path.parent.name == "slots" or split_of(line) == split]
            self.lines[f"{path.parent.name}/{path.stem}"] = own or lines
        self.values: dict[str, Callable[[], str]] = {
            "name": lambda: fake.first_name(),
            "person": lambda: fake.name(),
            "company": lambda: fake.company(),
            "city": lambda: fake.city(),
            "country": lambda: fake.country(),
            "address": lambda: fake.address().replace("\n", ", "),
            "job": lambda: fake.job().lower(),
            "email": lambda: fake.company_email(),
            "phone": lambda: fake.phone_number(),
            "url": lambda: self.random.choice([fake.uri(), "www." + fake.domain_name(), fake.url()]),
            "date": lambda: fake.date(self.random.choice(["%Y-%m-%d", "%d %B %Y", "%b %d", "%m/%d/%Y"]), 1767225600),
            "day": lambda: self.random.choice(["Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "tomorrow"]),
            "money": lambda: self.random.choice("$$$€£") + f"{self.random.lognormvariate(5, 2):,.2f}",
            "n": lambda: str(self.random.randint(2, self.random.choice([9, 30, 200]))),
            "id": lambda: fake.bothify(self.random.choice(["####", "??-#####", "#######", "?#?#-####"])).upper(),
            "word": lambda: fake.word(),
        }

    def line(self, file: str) -> str:
        return self.fill(self.random.choice(self.lines[file]))

    def some_lines(self, file: str, count: int) -> list[str]:
        lines = self.lines[file]
        return [self.fill(line) for line in self.random.sample(lines, min(count, len(lines)))]

    def any_line(self, folder: str) -> tuple[str, str]:
        """A file of the folder, drawn in proportion to its length, and one of its lines."""
        files = [name for name in self.lines if name.startswith(f"{folder}/")]
        file = self.random.choices(files, [len(self.lines[name]) for name in files])[0]
        return file, self.line(file)

    def fill(self, template: str) -> str:
        text = re.sub(
            r"\{([a-z]+)\}", lambda slot: f"\x02{slot[1]}\x03" if self._is_slot(slot[1]) else slot[0], template
        )
        while choice := CHOICE.search(text):
            text = text[: choice.start()] + self.random.choice(choice[1].split("|")) + text[choice.end() :]
        return re.sub("\x02([a-z]+)\x03", lambda slot: self._slot(slot[1]), text).replace("\\n", "\n")

    def _is_slot(self, name: str) -> bool:
        return name in self.values or name in ALIASES or f"slots/{name}" in self.lines

    def _slot(self, name: str) -> str:
        return self.values[name]() if name in self.values else self.line(ALIASES.get(name, f"slots/{name}"))
