"""A bidirectional LSTM over the embeddings of each word's attributes, and what training any network on it needs."""

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from random import Random

import torch
from torch import Tensor, nn

from declarative_dep.learning.columns import attributes
from declarative_dep.learning.parsers import Arrays, ModelSettings
from declarative_dep.structures.sentence import Sentence, Token

WIDTH = 400  # of a word's vector
DROPOUT = 0.3

_GROUPS = (("form", "lemma", "suffix", "shape"), ("upos", "xpos", "feature"))  # each is summed into one embedding
_GROUP_SIZE = 12  # the attributes of each group are padded or cut to this many
_PADDING, _ROOT, _RESERVED = 0, 1, 2
_BATCH_WORDS = 700
_LEAST_STEPS = 40  # in an epoch


def _names(token: Token) -> list[list[str]]:
    own = attributes(token)
    names = [[f"{name}={own[name]}" for name in group if name in own] for group in _GROUPS]
    names[1] += (f"feature={name}={own[name]}" for name, _ in token.features)
    return names


def vocabulary(sentences: Sequence[Sentence]) -> list[str]:
    """The attributes seen more than once. Leaving out the rest teaches the network to cope with unknown words."""
    counts = Counter(
        name for sentence in sentences for token in sentence.tokens for own in _names(token) for name in own
    )
    return sorted(name for name, count in counts.items() if count > 1)


class Encoder(nn.Module):
    def __init__(self, settings: ModelSettings) -> None:
        super().__init__()
        self._numbers = {name: number for number, name in enumerate(settings["vocabulary"], _RESERVED)}
        self.embeddings = nn.EmbeddingBag(len(self._numbers) + _RESERVED, 100, mode="sum", padding_idx=_PADDING)
        nn.init.normal_(self.embeddings.weight, std=0.1)
        self.layers = lstm_layers(100 * len(_GROUPS), 3)

    def numbered(self, sentence: Sentence) -> Tensor:
        rows = [[[_ROOT]] * len(_GROUPS)]
        rows += ([[self._numbers.get(name, _PADDING) for name in own] for own in _names(t)] for t in sentence.tokens)
        return torch.tensor([[(own + [_PADDING] * _GROUP_SIZE)[:_GROUP_SIZE] for own in row] for row in rows])

    def forward(self, sentences: Sequence[Tensor]) -> Tensor:
        """A vector for the root and each word of each sentence."""
        numbers = nn.utils.rnn.pad_sequence(list(sentences), batch_first=True)
        batch, longest = numbers.shape[:2]
        if self.training:
            numbers = numbers * (torch.rand(numbers.shape) > 0.1)
        vectors = self.embeddings(numbers.view(-1, _GROUP_SIZE)).view(batch, longest, len(_GROUPS), -1)
        if self.training:
            vectors = vectors * (torch.rand(batch, longest, len(_GROUPS), 1) > torch.tensor([[0.25], [0.1]]))
        return both_ways(self.layers, vectors.flatten(2), list(map(len, sentences)))


def lstm_layers(inputs: int, depth: int) -> nn.ModuleList:
    """For each layer, an LSTM that reads forwards and one that reads backwards."""
    sizes = [inputs] + [WIDTH] * (depth - 1)
    return nn.ModuleList(nn.LSTM(size, WIDTH // 2, batch_first=True) for size in sizes for _ in "fb")


def both_ways(layers: nn.ModuleList, vectors: Tensor, lengths: list[int]) -> Tensor:
    """Each direction is run alone over padded rows, which is far faster than packing the sequences."""
    batch, longest = vectors.shape[:2]
    rows, mirrored = (
        torch.arange(batch)[:, None],
        (torch.tensor(lengths)[:, None] - 1 - torch.arange(longest)) % longest,
    )
    for forwards, backwards in zip(layers[0::2], layers[1::2]):
        vectors = torch.cat([forwards(vectors)[0], backwards(vectors[rows, mirrored])[0][rows, mirrored]], dim=2)
        vectors = shared_dropout(vectors, layers.training)
    return vectors


def shared_dropout(vectors: Tensor, is_training: bool) -> Tensor:
    """Dropout with one mask for all the words of a sentence."""
    return vectors * nn.functional.dropout(vectors.new_ones(len(vectors), 1, vectors.shape[2]), DROPOUT, is_training)


def batches(lengths: Sequence[int], random: Random, least: int = 1) -> Iterator[list[int]]:
    """Group the sentences' indices by length into batches, about `least` of them or more, in random order."""
    words = min(_BATCH_WORDS, sum(lengths) // least + 1)
    found: list[list[int]] = [[]]
    for number in sorted(range(len(lengths)), key=lambda number: lengths[number] + random.random()):
        if len(found[-1]) * (lengths[number] + 1) >= words:
            found.append([])
        found[-1].append(number)
    return iter(random.sample(found, len(found)))


class Optimiser:
    """Adam, at a rate that falls to nothing over the last part of training."""

    def __init__(self, network: nn.Module, lengths: Sequence[int], epochs: int) -> None:
        self._network, self._lengths = network, lengths
        self._adam = torch.optim.Adam(network.parameters(), lr=2e-3, betas=(0.9, 0.9), fused=True)
        steps = epochs * len(list(batches(lengths, Random(0), _LEAST_STEPS))) + 1
        self._rate = torch.optim.lr_scheduler.LambdaLR(
            self._adam, lambda step: max(0.02, min(1, 1.6 * (1 - step / steps)))
        )

    def epoch(self, loss: Callable[[list[int]], Tensor], random: Random) -> None:
        self._network.train()
        for batch in batches(self._lengths, random, _LEAST_STEPS):
            self._adam.zero_grad()
            loss(batch).backward()  # type: ignore[no-untyped-call]
            nn.utils.clip_grad_norm_(self._network.parameters(), 5.0)
            self._adam.step()
            self._rate.step()


def saved(network: nn.Module) -> Arrays:
    return {f"network.{name}": weights.numpy().copy() for name, weights in network.state_dict().items()}


def restore(network: nn.Module, arrays: Arrays) -> None:
    try:
        network.load_state_dict({name: torch.tensor(arrays[f"network.{name}"]) for name in network.state_dict()})
    except RuntimeError:
        raise ValueError("its weights do not fit its network") from None
    network.eval()


def epochs_for(sentences: Sequence[Sentence], usual: int) -> int:
    """A small treebank has few steps in an epoch, and needs more epochs."""
    return max(usual, min(4 * usual, 2_000_000 // sum(map(len, sentences))))
