"""CoNLL-U and CoNLL-X. A sentence keeps its lines, so that writing it changes only what was predicted."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import lru_cache

from declarative_dep.language.lexicon import given_features, given_tag
from declarative_dep.structures.dependency import DependencyTree, find_cycle
from declarative_dep.structures.sentence import Reading, Sentence, Token, composed
from declarative_dep.support.errors import DeclarativeDepError, Place
from declarative_dep.support.files import MEGABYTE
from declarative_dep.support.limits import exceeded, limit

_ID, _FORM, _LEMMA, _UPOS, _XPOS, _FEATS, _HEAD, _DEPREL = range(8)
_COLUMNS = 10
_OTHER_ID = re.compile(r"[0-9]+[-.][0-9]+")  # a multiword token or an empty node
_OWN_COMMENT = "# ddep_"


def looks_like_conll(line: str) -> bool:
    """Whether this is the first word of a CoNLL file rather than a sentence of text."""
    cells = line.split()
    starts_with_id = bool(cells) and (cells[0].isdecimal() or bool(_OTHER_ID.fullmatch(cells[0])))
    return starts_with_id and (line.count("\t") >= 3 or (len(cells) >= _COLUMNS - 2 and "_" in cells))


def read_conll(lines: Iterable[str], file: str) -> Iterator[Sentence]:
    kept: list[str] = []
    tokens: list[Token] = []
    numbers: list[int] = []
    size, largest = 0, limit("file_mb") * MEGABYTE
    for number, line in enumerate(lines, 1):
        if line.strip():
            if (size := size + len(line)) > largest:
                raise exceeded("file_mb", "the sentence is too large", Place(file, number))
            numbers.append(number)
            if line.lstrip().startswith("#"):
                kept.append(line.lstrip())
                continue
            cells = _cells(line, file, number)
            kept.append("\t".join(cells))
            if cells[_ID] == str(len(tokens) + 1):
                tokens.append(_token(cells))
            elif not _OTHER_ID.fullmatch(cells[_ID]):
                remedy = "Words are numbered from 1, and a blank line ends each sentence."
                cause = f"this word has the ID {cells[_ID]}, where {len(tokens) + 1} is due"
                raise DeclarativeDepError(cause, Place(file, number, 1, line), remedy)
        elif tokens:
            yield Sentence(tuple(tokens), Place(file, numbers[0]), lines=tuple(kept), line_numbers=tuple(numbers))
            kept, tokens, numbers, size = [], [], [], 0
    if tokens:
        yield Sentence(tuple(tokens), Place(file, numbers[0]), lines=tuple(kept), line_numbers=tuple(numbers))
    elif stray := next((n for n, line in zip(numbers, kept) if not line.startswith("#")), None):
        raise DeclarativeDepError("the file ends in a sentence with no words", Place(file, stray))


def annotated_tree(sentence: Sentence) -> DependencyTree | None:
    """The tree that the file itself gives the sentence; None if no word has a head."""
    rows = [(number, line.split("\t")) for number, line in zip(sentence.line_numbers, sentence.lines)]
    rows = [(number, cells) for number, cells in rows if cells[_ID].isdecimal()]
    if all(cells[_HEAD] == "_" for _, cells in rows):
        return None
    valid = {str(head) for head in range(len(rows) + 1)}
    for number, cells in rows:
        if cells[_HEAD] not in valid:
            cause = f"the head {cells[_HEAD]} is not a number from 0 to {len(rows)}"
            raise DeclarativeDepError(cause, _head_place(sentence, number, cells))
    heads = tuple(int(cells[_HEAD]) for _, cells in rows)
    if cycle := find_cycle(heads):
        cause = f"the heads form a cycle: {' -> '.join(map(str, [*cycle, cycle[0]]))}"
        raise DeclarativeDepError(cause, _head_place(sentence, *rows[cycle[0] - 1]))
    return DependencyTree(sentence, heads, tuple(cells[_DEPREL] for _, cells in rows), given_readings(sentence))


def gold_tree(sentence: Sentence, tags: str = "upos") -> DependencyTree:
    if (tree := annotated_tree(sentence)) is None:
        raise DeclarativeDepError("this sentence has no tree", sentence.place, "Give a treebank, with its HEAD column.")
    return tree if tags == "upos" else replace(tree, readings=given_readings(sentence, tags))


def given_readings(sentence: Sentence, tags: str = "upos") -> tuple[Reading, ...]:
    """One reading for each word, as the input has it. A feature with several values keeps them as one, `a,b`."""
    readings = []
    for token in sentence.tokens:
        features = _joined_features(token.features, token.upos, token.xpos) | {"form": composed(token.form)}
        if token.lemma:
            features["lemma"] = token.lemma
        readings.append(tuple.__new__(Reading, (given_tag(token, tags), features, 0.0, ())))
    return tuple(readings)


@lru_cache(maxsize=10_000)
def _joined_features(
    features: tuple[tuple[str, tuple[str, ...]], ...], upos: str | None, xpos: str | None
) -> dict[str, str]:
    joined = tuple((name, (",".join(values),)) for name, values in features)
    return next(given_features(Token("", None, None, upos, xpos, joined)))


def write_sentence(sentence: Sentence) -> str:
    return "\n".join(sentence.lines or _new_lines(sentence)) + "\n\n"


def write_tree(tree: DependencyTree, **remarks: object) -> str:
    """Each remark becomes a comment `# ddep_NAME = VALUE`, in place of those from an earlier run."""
    comments: list[str] = []
    rows: list[str] = []
    words = zip(tree.heads, tree.labels, tree.readings)
    for line in tree.sentence.lines or _new_lines(tree.sentence):
        if line.startswith("#") and not rows:
            comments += [] if line.startswith(_OWN_COMMENT) else [line]
            continue
        cells = line.split("\t")
        if cells[_ID].isdecimal():
            head, label, reading = next(words)
            cells[_HEAD], cells[_DEPREL] = str(head), _cell(label)
            if not tree.sentence.lines or cells[_UPOS] == cells[_XPOS] == "_":
                _fill_reading(cells, reading)
        rows.append("\t".join(cells))
    comments += (f"{_OWN_COMMENT}{name} = {value}" for name, value in remarks.items())
    return "\n".join([*comments, *rows]) + "\n\n"


def _cells(line: str, file: str, number: int) -> list[str]:
    cells = line.split("\t")
    if len(cells) != _COLUMNS or line[0] == " " or line[-1].isspace():
        cells = [cell.strip(" ") for cell in line.strip().split("\t")]
    if len(cells) != _COLUMNS and len(line.split()) == _COLUMNS:
        cells = line.split()
    if len(cells) != _COLUMNS:
        cause = f"this line has {len(cells) if len(cells) > 1 else len(line.split())} columns, and CoNLL has {_COLUMNS}"
        raise DeclarativeDepError(
            cause, Place(file, number, 1, line), "Separate them by tabs, with _ for an empty one."
        )
    if "" in cells:
        raise DeclarativeDepError(f"column {cells.index('') + 1} is empty", Place(file, number, 1, line), "Write _.")
    return cells


def _token(cells: Sequence[str]) -> Token:
    lemma, upos, xpos = (None if cell == "_" else composed(cell) for cell in cells[_LEMMA:_FEATS])
    return Token(cells[_FORM], None, lemma, upos, xpos, _features(cells[_FEATS]))


@lru_cache(maxsize=10_000)
def _features(cell: str) -> tuple[tuple[str, tuple[str, ...]], ...]:
    """CoNLL-X may list bare properties; each is a feature with the value `yes`."""
    items = (item.partition("=") for item in composed(cell).split("|") if item not in ("_", ""))
    return tuple((name, tuple(values.split(",")) if values else ("yes",)) for name, _, values in items)


def _head_place(sentence: Sentence, number: int, cells: Sequence[str]) -> Place:
    file = sentence.place.file if sentence.place else ""
    return Place(file, number, len("\t".join(cells[:_HEAD])) + 2, "\t".join(cells))


def _new_lines(sentence: Sentence) -> list[str]:
    """CoNLL-U lines for a sentence that came without any. A bracketed treebank's tags fill both UPOS and XPOS."""
    rows = (
        [
            str(number),
            _cell(token.form),
            "_",
            _cell(token.tag),
            _cell(token.tag if sentence.phrases else None),
            *"_____",
        ]
        for number, token in enumerate(sentence.tokens, 1)
    )
    return [f"# text = {_cell(str(sentence))}", *map("\t".join, rows)]


def _fill_reading(cells: list[str], reading: Reading) -> None:
    features = sorted(reading.own_features().items(), key=lambda feature: feature[0].lower())
    predicted = {
        _LEMMA: reading.features.get("lemma"),
        _UPOS: reading.category,
        _FEATS: "|".join(f"{name}={value}" for name, value in features),
    }
    for column, value in predicted.items():
        if cells[column] == "_":
            cells[column] = _cell(value)


def _cell(text: str | None) -> str:
    return " ".join((text or "").split()) or "_"
