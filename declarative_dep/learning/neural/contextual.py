"""The biaffine parser over a pretrained encoder. It reads only the words, and learns to tag them too."""

import os
from collections.abc import Sequence
from random import Random

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn

from declarative_dep.learning.neural import encoder
from declarative_dep.learning.neural.biaffine import ArcNetwork, BiaffineLearner, BiaffineParser, gold_arcs
from declarative_dep.learning.neural.pretrained import Pretrained, has_fast_bfloat16
from declarative_dep.learning.parsers import Arrays, Learner, ModelSettings, Options, label_set
from declarative_dep.learning.tagging.tagset import Tagset
from declarative_dep.structures.dependency import DependencyTree
from declarative_dep.structures.sentence import Sentence
from declarative_dep.support.errors import DeclarativeDepError

_LAYERS = 2
_WORD_DROPOUT = 0.05
_SAMPLE = 1000  # sentences, from which the mean and spread of the vectors are estimated
_LEAST_LIKENESS = 0.99  # between the same encoder's vectors on two machines


class _Reader(nn.Module):
    """A bidirectional LSTM over a learnt mix of the encoder's bands of layers."""

    def __init__(self, bands: int, width: int) -> None:
        super().__init__()
        # A few dimensions of a transformer's vectors dwarf the rest, so each is standardised.
        self.mean, self.spread = nn.Buffer(torch.zeros(bands, width)), nn.Buffer(torch.ones(bands, width))
        self.mix = nn.Parameter(torch.full((bands, width), 1 / bands))
        self.root = nn.Parameter(torch.randn(width))
        self.layers = encoder.lstm_layers(width, _LAYERS)

    def forward(self, sentences: Sequence[Tensor]) -> Tensor:
        bands = nn.utils.rnn.pad_sequence(list(sentences), batch_first=True)
        words = ((bands - self.mean) * (self.mix / self.spread)).sum(2)
        if self.training:
            words = words * (torch.rand(*words.shape[:2], 1) > _WORD_DROPOUT)
        vectors = encoder.shared_dropout(torch.cat([self.root.expand(len(words), 1, -1), words], 1), self.training)
        with torch.autocast("cpu", enabled=self.training and has_fast_bfloat16()):
            return encoder.both_ways(self.layers, vectors, [len(one) + 1 for one in sentences]).float()


class _TaggingNetwork(ArcNetwork):
    def __init__(self, settings: ModelSettings, probe: Tensor) -> None:
        super().__init__(_Reader(*probe.shape[1:]), len(settings["labels"]))
        tagset = Tagset(settings["tags"])
        self.tag_parts = nn.Linear(encoder.WIDTH, tagset.part_count)
        self._parts, self._starts = torch.tensor(tagset.parts), torch.tensor(tagset.starts[:-1])

    def tag_scores(self, words: Tensor) -> Tensor:
        parts = self.tag_parts(words).T.contiguous()
        return nn.functional.embedding_bag(self._parts, parts, self._starts, mode="sum").T


class ContextualParser(BiaffineParser):
    _network: _TaggingNetwork

    def __init__(self, settings: ModelSettings, arrays: Arrays, pretrained: Pretrained | None = None) -> None:
        self._pretrained = pretrained or Pretrained(str(settings["encoder"]))
        expected, found = torch.tensor(arrays["probe"]).float(), self._pretrained.probe.float()
        if expected.shape != found.shape or torch.cosine_similarity(expected, found, dim=2).mean() < _LEAST_LIKENESS:
            cause = f"{self._pretrained.name} is not the encoder that the model was trained with"
            raise DeclarativeDepError(cause, remedy="Name that one with --encoder, or train the model again.")
        super().__init__(settings, arrays)

    @torch.inference_mode()
    def choose_tags(self, sentence: Sentence, allowed: NDArray[np.bool_]) -> list[int]:
        (words,) = self._network.encoder(self._inputs([sentence]))
        return self._network.tag_scores(words[1:]).masked_fill(~torch.tensor(allowed), -torch.inf).argmax(1).tolist()

    def _new_network(self) -> ArcNetwork:
        return _TaggingNetwork(self.settings, self._pretrained.probe)

    def _inputs(self, sentences: Sequence[Sentence]) -> list[Tensor]:
        return self._pretrained.cached_vectors(tuple(sentence.words for sentence in sentences))


class ContextualLearner(Learner):
    epochs = 20
    is_projective = staticmethod(BiaffineLearner.is_projective)

    def __init__(self, trees: Sequence[DependencyTree], options: Options) -> None:
        self._pretrained = Pretrained(os.fspath(options.encoder or ""))
        torch.manual_seed(options.seed)
        sentences, labels = [tree.sentence for tree in trees], label_set(trees)
        tagset = Tagset.seen_in(sentences)
        self._settings = {"labels": labels, "tags": tagset.tags, "encoder": self._pretrained.name}
        self._network = _TaggingNetwork(self._settings, self._pretrained.probe)
        self._inputs = self._pretrained.vectors([sentence.words for sentence in sentences])
        spread, mean = torch.std_mean(torch.cat(self._inputs[:: len(trees) // _SAMPLE + 1]).float(), 0, correction=0)
        self._network.encoder.mean, self._network.encoder.spread = mean, spread + 0.01
        self._arcs = [gold_arcs(tree, labels) for tree in trees]
        self._tags = [torch.tensor(tagset.numbered(sentence)) for sentence in sentences]
        self.epochs = options.epochs or encoder.epochs_for(sentences, self.epochs)
        self._optimiser = encoder.Optimiser(self._network, list(map(len, sentences)), self.epochs)

    def epoch(self, random: Random) -> None:
        self._optimiser.epoch(self._loss, random)

    def parser(self) -> ContextualParser:
        arrays = {**encoder.saved(self._network), "probe": self._pretrained.probe.numpy()}
        return ContextualParser(self._settings, arrays, self._pretrained)

    def _loss(self, batch: list[int]) -> Tensor:
        vectors = self._network.encoder([self._inputs[number] for number in batch])
        tags = [self._tags[number] for number in batch]
        is_word = torch.arange(vectors.shape[1] - 1) < torch.tensor(list(map(len, tags)))[:, None]
        tagging = nn.functional.cross_entropy(self._network.tag_scores(vectors[:, 1:][is_word]), torch.cat(tags))
        return self._network.loss(vectors, [self._arcs[number] for number in batch]) + tagging
