"""Splits typed text into tokens. The grammar's words and categories decide where a token ends and if it has a tag."""

import unicodedata
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import groupby

from declarative_dep.language.rules import Rules
from declarative_dep.language.text.token_patterns import Cutter, cutter
from declarative_dep.language.text.typed_tags import cut_tags
from declarative_dep.structures.sentence import Sentence, Token, composed
from declarative_dep.structures.terms import token_value
from declarative_dep.support.limits import limit

_STRAIGHT = str.maketrans("‘’“”", "''\"\"")
# At most this many punctuation marks are tried at each edge of a word, in search of a known word.
_MOST_PEELED = 16


def tokenize(sentence: Sentence, rules: Rules) -> Sentence:
    if not sentence.is_typed:
        return sentence
    if rules.settings.tokens != "words":
        # Like a final full stop among words, a final line break counts only if the grammar knows it.
        text = composed((sentence.text if "\n" in rules.words else sentence.text.rstrip("\r\n")) or str(sentence))
        return Sentence(tuple(map(Token, text)), sentence.place, text=text)

    def is_known(form: str) -> bool:
        if rules.binds_words and token_value(form, "words") != form:
            return True
        return rules.settings.fold(form) in rules.words

    # A sentence over the limit on words is refused later, so there is no need to split it.
    if len(sentence) > limit("words") + 1:
        return replace(sentence, is_typed=False)
    parts = list(cut_tags(sentence.words, rules.categories))
    cuts = cutter(rules.settings.token_patterns, rules.settings.case_sensitive)
    # In running text, a line may well be just "24/7" or a web address.
    all_tagged = all(part.form and part.tag for part in parts) and not (cuts and len(parts) == 1)
    tokens: list[Token] = []
    unspaced: list[int] = []
    for part in parts:
        if part.form and (all_tagged or part.tag in rules.categories):
            tokens.append(part.token(sentence.place)._replace(form=_as_known(part.form, is_known)))
        else:
            pieces = [piece for word in part.text.split() for piece in _split(word, is_known, cuts)]
            if cuts and part is parts[-1]:
                pieces[-1:] = _without_full_stop(pieces[-1], is_known)
            unspaced += range(len(tokens) + 1, len(tokens) + len(pieces))
            tokens += map(Token, pieces)
    if rules.most_spaces:
        tokens, unspaced = _with_multiwords(tokens, set(unspaced), rules)
    dropped = ""
    if len(tokens) > 1 and tokens[-1] in (Token("."), Token("?"), Token("!")) and not is_known(tokens[-1].form):
        dropped = tokens.pop().form
    unspaced = [position for position in unspaced if position < len(tokens)]
    return Sentence(tuple(tokens), sentence.place, unspaced=tuple(unspaced), dropped=dropped)


def _with_multiwords(tokens: list[Token], unspaced: set[int], rules: Rules) -> tuple[list[Token], list[int]]:
    """Joins the untagged tokens that spell an entry with spaces. Of two that overlap, the longer is joined."""
    taken: set[int] = set()
    joined: dict[int, Token] = {}  # under the position of its last part
    for span, form in sorted(_multiwords(tokens, unspaced, rules), key=lambda found: -len(found[0])):
        if taken.isdisjoint(span):
            taken.update(span)
            joined[span[-1]] = Token(form)
    ends = [position for position in range(1, len(tokens) + 1) if position in joined or position not in taken]
    kept = [joined.get(end, tokens[end - 1]) for end in ends]
    return kept, [position for position, end in enumerate(ends, 1) if end in unspaced]


def _multiwords(tokens: list[Token], unspaced: set[int], rules: Rules) -> Iterator[tuple[range, str]]:
    """The positions and the form of each. An entry may space its punctuation as it was typed, or as tokens."""

    def is_listed(form: str) -> bool:
        return " " in form and rules.settings.fold(form) in rules.entries_by_word

    for first in range(1, len(tokens) + 1):
        typed = spaced = ""
        for last, token in enumerate(tokens[first - 1 : first + rules.most_spaces + 2 * _MOST_PEELED], first):
            typed, spaced = typed + token.form, spaced + token.form
            if token.tag or typed.count(" ") > rules.most_spaces:
                break
            if form := next(filter(is_listed, (_as_known(one, is_listed) for one in (typed, spaced))), None):
                yield range(first, last + 1), form
            typed, spaced = typed + " " * (last not in unspaced), spaced + " "


def _split(word: str, is_known: Callable[[str], bool], cuts: Cutter | None) -> Iterator[str]:
    """Splits off punctuation, and cuts what is still unknown as the grammar's token patterns say."""
    if not cuts:
        yield from split_punctuation(word, is_known)
        return

    def is_whole(form: str) -> bool:
        return is_known(form) or cuts.keeps(form.translate(_STRAIGHT))

    waiting = [(word, False)]
    while waiting:
        text, is_final = waiting.pop()
        if is_final or is_known(_as_known(text, is_known)):
            yield _as_known(text, is_known)
        elif len(pieces := split_punctuation(text, is_whole)) > 1:
            waiting += [(piece, False) for piece in reversed(pieces)]
        elif len(parts := cuts.cut(text.translate(_STRAIGHT))) > 1:
            waiting += [(text[part.start : part.end], part.is_final) for part in reversed(parts)]
        else:
            yield text


def _without_full_stop(last: str, is_known: Callable[[str], bool]) -> list[str]:
    """A large lexicon has abbreviations such as "no." and "sat.", but in a sentence's last word the stop is its own."""
    is_word = last.endswith(".") and last[-2:-1].isalpha() and is_known(last[:-1])
    return [last[:-1], "."] if is_word else [last]


def split_punctuation(word: str, is_known: Callable[[str], bool]) -> list[str]:
    """Splits punctuation off the edges of a word, taking off as little as leaves a word that the grammar knows."""
    if is_known(known := _as_known(word, is_known)):
        return [known]
    letters = [index for index, character in enumerate(word) if not unicodedata.category(character).startswith("P")]
    if not letters:
        return _marks(word, is_known)
    start, end = letters[0], letters[-1] + 1
    spans = [
        (left, right)
        for left in range(max(0, start - _MOST_PEELED), start + 1)
        for right in range(end, min(len(word), end + _MOST_PEELED) + 1)
        if is_known(_as_known(word[left:right], is_known))
    ]
    start, end = max(spans, key=lambda span: span[1] - span[0], default=(start, end))
    return [*_marks(word[:start], is_known), _as_known(word[start:end], is_known), *_marks(word[end:], is_known)]


def _marks(punctuation: str, is_known: Callable[[str], bool]) -> list[str]:
    """Makes a token of each mark. A run such as `...` stays whole, unless the grammar knows only the single mark."""
    marks = []
    for mark, repeats in groupby(_as_known(mark, is_known) for mark in punctuation):
        run = "".join(repeats)
        marks += list(run) if is_known(mark) and not is_known(run) else [run]
    return marks


def _as_known(form: str, is_known: Callable[[str], bool]) -> str:
    """Straightens curly quotes if the grammar knows the word only with straight ones."""
    straight = form.translate(_STRAIGHT)
    return straight if is_known(straight) and not is_known(form) else form
