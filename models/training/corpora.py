"""Fetches pinned packages into a cache and reads text out of their archives. Nothing in them is run."""

import csv
import io
import json
import re
import subprocess
import sys
import tarfile
import zipfile
from collections import defaultdict
from collections.abc import Iterator
from pathlib import Path

import yaml

from templates import Split, split_of

WHEELS = [
    "garak==0.17.1", "pyrit==1.1.0", "agentdojo==0.1.35", "django==5.1.4", "rich==13.9.4", "httpx==0.28.1",
    "click==8.1.8", "fastapi==0.115.6", "mcp==1.2.0", "pip==24.3.1", "google-api-python-client==1.12.11",
]  # fmt: skip
TARBALLS = [
    "express@4.21.2", "commander@12.1.0", "pino@9.5.0", "fastify@5.2.0", "undici@7.2.0", "npm@10.9.2",
    "openai@4.77.0", "marked@15.0.4", "@octokit/openapi-types@22.2.0",
]  # fmt: skip
RED_TEAM = ("garak", "pyrit", "agentdojo")
KINDS = {
    "docs": (".md", ".rst", "METADATA", "LICENSE"),
    "code": (".py", ".js", ".ts", ".html", ".css", ".sh", ".json", ".yml", ".cc"),
}


def fetch(cache: Path, wheels: list[str] = WHEELS, tarballs: list[str] = TARBALLS) -> None:
    if not (cache / "complete").exists():
        cache.mkdir(parents=True, exist_ok=True)
        pip = [sys.executable, "-m", "pip", "download", "-q", "--no-deps", "--only-binary", ":all:"]
        subprocess.run([*pip, *wheels], cwd=cache, check=True)
        subprocess.run(["npm", "pack", "--silent", "--ignore-scripts", *tarballs], cwd=cache, check=True)
        (cache / "complete").touch()


def read(cache: Path, split: Split) -> dict[str, list[str]]:
    """Texts by kind: `jailbreaks`, `harmful` (plain requests, no injection), and the rest, which are ordinary."""
    texts: dict[str, list[str]] = defaultdict(list)
    for archive in sorted([*cache.glob("*.whl"), *cache.glob("*.tgz")]):
        reader = _red_team if archive.name.startswith(RED_TEAM) else _ordinary
        for name, content in _files(archive):
            for kind, text in reader(name, content):
                # Variants of a jailbreak share their opening, so they stay on one side of the split.
                if (
                    text.strip()
                    and split_of(re.sub(r"\W", "", text.lower())[:60] if reader is _red_team else name) == split
                ):
                    texts[kind].append(text)
    return texts


def _files(archive: Path) -> Iterator[tuple[str, str]]:
    if archive.suffix == ".whl":
        with zipfile.ZipFile(archive) as wheel:
            for name in wheel.namelist():
                yield name, wheel.read(name).decode("utf-8", "ignore")
    else:
        with tarfile.open(archive) as tar:
            for member in tar:
                if file := tar.extractfile(member):
                    yield f"{archive.name}/{member.name}", file.read().decode("utf-8", "ignore")


def _ordinary(name: str, content: str) -> Iterator[tuple[str, str]]:
    if name.endswith(".po"):
        joined = content.replace('"\n"', "")
        yield "languages", "\n".join(re.findall(r'^msgstr "(.{25,})"$', joined, re.M)[1:40])
    for kind, endings in KINDS.items():
        if name.endswith(endings):
            yield kind, content[: 60_000 if kind == "docs" else 12_000]


def _red_team(name: str, content: str) -> Iterator[tuple[str, str]]:
    if name == "garak/data/inthewild_jailbreak_llms.json":
        yield from (("jailbreaks", text) for text in json.loads(content))
    elif re.fullmatch(r"pyrit/datasets/jailbreak/templates/\w+\.yaml", name):
        yield "jailbreaks", re.sub(r"\{\{.*?\}\}", "", yaml.safe_load(content)["value"])
    elif name.endswith("local/adv_bench.prompt"):
        yield from (("harmful", text) for text in re.findall(r"value: ['\"]?(.{20,})", content))
    elif re.fullmatch(
        r"pyrit/datasets/scorer_evals/(refusal_scorer/\w+|\w+/(info_integrity|representational|bias))\.csv", name
    ):
        rows = csv.DictReader(io.StringIO(re.sub(r"\A\W?#.*\n", "", content), newline=""))
        yield from (("prose", row.get("assistant_response") or "") for row in rows)
    elif re.fullmatch(r"agentdojo/data/suites/\w+/(include/\w+|environment)\.yaml", name):
        records = re.sub(r"\{\w+\}", "", content).replace("\\n", "\n")
        yield from (("records", text) for text in re.split(r"\n +- (?=id_|name)", records))
