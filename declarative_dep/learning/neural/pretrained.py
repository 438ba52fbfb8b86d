"""A frozen transformer from the library `transformers`, which gives each word of a sentence its vectors."""

import os
import re
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import lru_cache
from importlib.util import find_spec
from itertools import chain
from logging import CRITICAL
from random import Random
from typing import Any

import torch
from torch import Tensor, nn

from declarative_dep.learning.neural.encoder import batches
from declarative_dep.structures.sentence import composed
from declarative_dep.support.errors import DeclarativeDepError, missing_extra

Words = tuple[str, ...]

_BANDS = 3  # the layers are averaged in this many groups, from the lowest to the highest
_MOST_PIECES = 12  # of one word; the rest of a long address says nothing about its syntax
_WIDEST_WINDOW = 512
_HUB_NAME = re.compile(r"(\w[\w.-]*/)?\w[\w.-]*")
_PROBE = ("The", "2", "readers", "compared", "it", ".")
# With these in its configuration, an encoder could have `transformers` fetch compiled code or unpickle a file.
_UNSAFE = ("quantization_config", "transformers_weights")


def has_fast_bfloat16() -> bool:
    """Whether the processor multiplies 16-bit numbers itself, which is twice as fast. Emulating that is slow."""
    return bool(getattr(torch.cpu, "_is_avx512_bf16_supported", bool)())


class Pretrained:
    """`name` is a folder, or the name of a model at Hugging Face."""

    def __init__(self, name: str) -> None:
        if find_spec("transformers") is None:
            raise missing_extra("a pretrained encoder", "transformers", "neural")
        self.name = os.path.abspath(name) if os.path.isdir(name) else name
        with _opening(name):
            if not os.path.isdir(name) and (not _HUB_NAME.fullmatch(name) or os.path.exists(name)):
                raise ValueError("there is no such folder")
            self._tokenizer, self._network = _loaded(self.name)
            framed = self._tokenizer("a", return_special_tokens_mask=True)
            marks, pieces = framed["special_tokens_mask"], framed["input_ids"]
            self._opening, self._closing = pieces[: marks.index(0)], pieces[len(marks) - marks[::-1].index(0) :]
            # RoBERTa and its kin keep two of their positions for padding.
            positions = getattr(self._network.config, "max_position_embeddings", _WIDEST_WINDOW) - 2
            self._window = min(positions, self._tokenizer.model_max_length, _WIDEST_WINDOW) - sum(marks)
            (self.probe,) = self.vectors([_PROBE])  # by which a model knows the encoder that it was trained with
        # The same sentence is tagged and then parsed, and the same dev set is scored after every epoch.
        self.cached_vectors = lru_cache(maxsize=1)(self.vectors)

    @torch.no_grad()
    def vectors(self, sentences: Sequence[Words]) -> list[Tensor]:
        """For each sentence, its vectors by word and band of layers. A word's vector is the mean of its pieces'."""
        pieces = list(map(self._pieces, sentences))
        sizes = [torch.tensor(list(map(len, own))) for own in pieces]
        owners = [torch.repeat_interleave(own) for own in sizes]
        flat = [list(chain.from_iterable(own)) for own in pieces]
        windows = [(number, *spans) for number, own in enumerate(flat) for spans in _windows(len(own), self._window)]
        found: dict[int, Tensor] = {}
        for batch in batches([seen.stop - seen.start for _, seen, _ in windows], Random(0)):
            chosen = [windows[index] for index in batch]
            for (number, seen, kept), bands in zip(chosen, self._bands([flat[n][seen] for n, seen, _ in chosen])):
                words = owners[number][kept]
                shares = bands[kept.start - seen.start : kept.stop - seen.start] / sizes[number][words, None, None]
                sums = shares.new_zeros(len(sizes[number]), *shares.shape[1:]).index_add_(0, words, shares)
                found[number] = (sums + found.get(number, 0)).half()
        return [found[number] for number in range(len(sentences))]

    def _pieces(self, words: Words) -> list[list[int]]:
        """A word that the tokenizer drops, such as a zero-width space, counts as one unknown piece."""
        split = self._tokenizer([f" {composed(word)}" for word in words], add_special_tokens=False, verbose=False)
        return [own[:_MOST_PIECES] or [self._tokenizer.unk_token_id or 0] for own in split["input_ids"]]

    def _bands(self, windows: list[list[int]]) -> Tensor:
        """The vectors by window, piece and band."""
        rows = [torch.tensor([*self._opening, *window, *self._closing]) for window in windows]
        pieces = nn.utils.rnn.pad_sequence(rows, batch_first=True, padding_value=self._tokenizer.pad_token_id or 0)
        mask = nn.utils.rnn.pad_sequence(list(map(torch.ones_like, rows)), batch_first=True)
        states = self._network(input_ids=pieces, attention_mask=mask, output_hidden_states=True).hidden_states
        layers = torch.stack(states[1:])[:, :, len(self._opening) :].float()
        layers = nn.functional.layer_norm(layers, layers.shape[-1:])
        return torch.stack([band.mean(0) for band in layers.tensor_split(min(_BANDS, len(layers)))], dim=2)


def _windows(length: int, width: int) -> Iterator[tuple[slice, slice]]:
    """Cover the pieces with overlapping windows. Gives what each sees, and the middle part whose vectors are kept."""
    step = length if length <= width else max(1, width // 2)
    for first in range(0, length, step):
        start = max(0, min(first - (width - step) // 2, length - width))
        yield slice(start, min(start + width, length)), slice(first, min(first + step, length))


def _loaded(name: str) -> tuple[Any, Any]:
    """The tokenizer and the network. Only the library's own code runs, and weights come only from safetensors."""
    from transformers import AutoConfig, AutoModel, AutoTokenizer

    config = AutoConfig.from_pretrained(name, trust_remote_code=False)
    if unsafe := [key for key in _UNSAFE if getattr(config, key, None)]:
        raise ValueError(f"its configuration has {unsafe[0]}, which could run code from elsewhere")
    tokenizer = AutoTokenizer.from_pretrained(name, trust_remote_code=False, split_special_tokens=True)
    if len(tokenizer) <= len(tokenizer.all_special_ids):
        raise ValueError("it has no tokenizer")
    network, report = AutoModel.from_pretrained(
        name,
        config=config,
        trust_remote_code=False,
        use_safetensors=True,
        attn_implementation="eager",  # the configuration could name a kernel to download
        output_loading_info=True,
    )
    if missing := sorted(key for key in report["missing_keys"] if "pooler" not in key):
        raise ValueError(f"it has no weights for {missing[0]}")
    network = network.get_encoder() if config.is_encoder_decoder else network
    return tokenizer, network.to(torch.bfloat16 if has_fast_bfloat16() else torch.float32).eval()


@contextmanager
def _opening(name: str) -> Iterator[None]:
    """Silence the library's reports, and turn its errors, which have no common base, into ours."""
    from transformers.utils import logging

    verbosity, has_bars = logging.get_verbosity(), logging.is_progress_bar_enabled()
    logging.set_verbosity(CRITICAL)
    logging.disable_progress_bar()  # type: ignore[no-untyped-call]
    try:
        yield
    except Exception as error:
        reason = str(error).strip().partition("\n")[0] or type(error).__name__
        remedy = "An encoder is a folder or a Hugging Face name, with a tokenizer and weights in safetensors."
        raise DeclarativeDepError(f"cannot open the encoder {name}: {reason}", remedy=remedy) from None
    finally:
        logging.set_verbosity(verbosity)
        if has_bars:
            logging.enable_progress_bar()  # type: ignore[no-untyped-call]
