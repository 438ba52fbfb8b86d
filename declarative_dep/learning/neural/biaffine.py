"""The biaffine scorer of Dozat and Manning (2017), decoded by Chu-Liu-Edmonds."""

from collections.abc import Sequence
from random import Random
from typing import Any

import numpy as np
import torch
from numpy.typing import NDArray
from torch import Tensor, nn

from declarative_dep import decode
from declarative_dep.learning.neural import encoder
from declarative_dep.learning.parsers import (
    Arrays,
    Attachments,
    DependencyParser,
    Learner,
    ModelSettings,
    Options,
    label_set,
)
from declarative_dep.structures.dependency import DependencyTree
from declarative_dep.structures.sentence import Sentence

_ARC, _LABEL = 256, 80


class ArcNetwork(nn.Module):
    def __init__(self, reader: nn.Module, labels: int) -> None:
        super().__init__()
        self.encoder: Any = reader
        self.roles = nn.Linear(encoder.WIDTH, 2 * (_ARC + _LABEL))
        self.arcs = nn.Parameter(torch.zeros(_ARC + 1, _ARC))
        self.labels = nn.Parameter(torch.zeros(_LABEL + 1, labels, _LABEL + 1))

    def forward(self, encoded: Tensor, lengths: list[int]) -> tuple[Tensor, Tensor, Tensor]:
        """The arcs' log-probabilities, by sentence, dependent and head, and two vectors a word for labelling.

        The first vector stands for the word as a dependent, and the second as a head.
        """
        vectors = encoder.shared_dropout(nn.functional.leaky_relu(self.roles(encoded), 0.1), self.training)
        below, above, labelled, labelling = torch.split(vectors, [_ARC, _ARC, _LABEL, _LABEL], dim=2)
        scores = _with_bias(below) @ self.arcs @ above.transpose(1, 2)
        is_padding = torch.arange(scores.shape[1]) > torch.tensor(lengths)[:, None]
        return scores.masked_fill(is_padding[:, None], -1e4).log_softmax(2), _with_bias(labelled), _with_bias(labelling)

    def label_scores(self, dependents: Tensor, heads: Tensor) -> Tensor:
        """The score of each label for each arc. The nth arc joins the nth dependent vector and the nth head vector."""
        return (torch.einsum("ni,ilj->nlj", dependents, self.labels) @ heads[..., None])[..., 0]

    def loss(self, encoded: Tensor, gold: list[Tensor]) -> Tensor:
        lengths = [own.shape[1] for own in gold]
        arcs, dependents, heads = self(encoded, lengths)
        rows, (words, above, labels) = torch.repeat_interleave(torch.tensor(lengths)), torch.cat(gold, dim=1)
        scores = self.label_scores(dependents[rows, words], heads[rows, above])
        return nn.functional.cross_entropy(scores, labels) - arcs[rows, words, above].mean()  # type: ignore[no-any-return]


def gold_arcs(tree: DependencyTree, labels: list[str]) -> Tensor:
    """Three rows: the words, their heads and their labels."""
    return torch.tensor([range(1, len(tree.heads) + 1), tree.heads, list(map(labels.index, tree.labels))])


def _with_bias(vectors: Tensor) -> Tensor:
    return nn.functional.pad(vectors, (0, 1), value=1.0)


class BiaffineParser(DependencyParser):
    def __init__(self, settings: ModelSettings, arrays: Arrays) -> None:
        super().__init__(settings, arrays)
        self._network = self._new_network()
        encoder.restore(self._network, arrays)

    def parse(self, sentence: Sentence) -> Attachments:
        return self.parse_all([sentence])[0]

    @torch.inference_mode()
    def parse_all(self, sentences: Sequence[Sentence]) -> list[Attachments]:
        network, inputs, found = self._network, self._inputs(sentences), dict[int, Attachments]()
        for batch in encoder.batches(list(map(len, sentences)), Random(0)):
            outputs = network(network.encoder([inputs[n] for n in batch]), [len(sentences[n]) for n in batch])
            for number, arcs, dependents, heads in zip(batch, *outputs):
                size = len(sentences[number]) + 1
                best = list(decode.mst(arcs[:size, :size].T.numpy()))
                labels = network.label_scores(dependents[1:size], heads[best]).argmax(1).tolist()
                found[number] = best, [self.labels[label] for label in labels]
        return [found[number] for number in range(len(sentences))]

    @torch.inference_mode()
    def arc_scores(self, sentence: Sentence) -> NDArray[np.floating[Any]]:
        (arcs,), (dependents,), (heads,) = self._network(
            self._network.encoder(self._inputs([sentence])), [len(sentence)]
        )
        labels = torch.einsum("dlj,hj->hdl", torch.einsum("di,ilj->dlj", dependents, self._network.labels), heads)
        return np.asarray((arcs.T[..., None] + labels - labels.amax(2, keepdim=True)).numpy())

    def _new_network(self) -> ArcNetwork:
        return ArcNetwork(encoder.Encoder(self.settings), len(self.labels))

    def _inputs(self, sentences: Sequence[Sentence]) -> list[Tensor]:
        return list(map(self._network.encoder.numbered, sentences))


class BiaffineLearner(Learner):
    epochs = 20

    def __init__(self, trees: Sequence[DependencyTree], options: Options) -> None:
        torch.manual_seed(options.seed)
        sentences, labels = [tree.sentence for tree in trees], label_set(trees)
        self._settings = {"labels": labels, "vocabulary": encoder.vocabulary(sentences)}
        self._network = ArcNetwork(encoder.Encoder(self._settings), len(labels))
        self._inputs = list(map(self._network.encoder.numbered, sentences))
        self._gold = [gold_arcs(tree, labels) for tree in trees]
        self.epochs = options.epochs or encoder.epochs_for(sentences, self.epochs)
        self._optimiser = encoder.Optimiser(self._network, list(map(len, sentences)), self.epochs)

    @staticmethod
    def is_projective(options: Options) -> bool:
        return False

    def epoch(self, random: Random) -> None:
        self._optimiser.epoch(self._loss, random)

    def parser(self) -> BiaffineParser:
        return BiaffineParser(self._settings, encoder.saved(self._network))

    def _loss(self, batch: list[int]) -> Tensor:
        encoded = self._network.encoder([self._inputs[number] for number in batch])
        return self._network.loss(encoded, [self._gold[number] for number in batch])
