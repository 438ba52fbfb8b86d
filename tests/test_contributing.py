"""The pages for contributors name only files and classes that exist."""

import re
import tomllib
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
PATH = re.compile(r"(?<![\w/.-])(?:declarative_dep|prolog|grammars|tests|benchmarks|docs|examples)/(?:[\w./]*[\w/])?")


def text(name):
    return (ROOT / name).read_text("utf-8")


@pytest.mark.parametrize("page", ["CONTRIBUTING.md", "docs/architecture.md"])
def test_every_path_exists(page):
    paths = PATH.findall(text(page))
    assert len(paths) > 10
    assert [path for path in paths if not (ROOT / path).exists()] == []


def test_a_name_said_to_be_in_a_file_is_there():
    claims = re.findall(r"`(?:\w+\.)?(\w+)`\s+in\s+`([\w/]+\.py)`", text("CONTRIBUTING.md"))
    assert claims
    assert [(name, path) for name, path in claims if not re.search(rf"\b{name}\b", text(path))] == []


def test_the_map_lists_the_layers_in_their_order():
    contracts = tomllib.loads(text("pyproject.toml"))["tool"]["importlinter"]["contracts"]
    layers = next(contract["layers"] for contract in contracts if contract["type"] == "layers")
    listed = re.findall(r"^\| `declarative_dep/(\w+)(?:/|\.py)` \|", text("CONTRIBUTING.md"), re.MULTILINE)
    assert listed == re.findall(r"\w+", " ".join(layers))


def test_each_class_in_the_glossary_is_defined_once():
    source = "\n".join(path.read_text("utf-8") for path in (ROOT / "declarative_dep").rglob("*.py"))
    defined = re.findall(r"^(?:class |(?=\w+(?:: TypeAlias)? = ))(\w+)", source, re.MULTILINE)
    names = re.findall(r"\| `(\w+)` \|$", text("docs/glossary.md"), re.MULTILINE)
    assert names
    assert {name: defined.count(name) for name in names if defined.count(name) != 1} == {}
