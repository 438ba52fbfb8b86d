"""A feed-forward classifier over the encoded words of the parser's state (Kiperwasser and Goldberg 2016)."""

from collections.abc import Sequence
from dataclasses import replace
from random import Random

import torch
from torch import Tensor, nn

from declarative_dep.learning.graph.collins import tag_counts
from declarative_dep.learning.neural import encoder
from declarative_dep.learning.parsers import Arrays, Attachments, Learner, ModelSettings, Options
from declarative_dep.learning.templates import Templates
from declarative_dep.learning.transition.demonstrations import Demonstrations
from declarative_dep.learning.transition.kernels.guides import Guide
from declarative_dep.learning.transition.machinery import NO_GUIDE
from declarative_dep.learning.transition.parser import TransitionLearner, TransitionParser
from declarative_dep.structures.dependency import DependencyTree
from declarative_dep.structures.sentence import Sentence

_WORDS = ("T1", "T0", "Q0", "Q1", "T0.right", "Q0.left")
_FEATURES = Templates("the network's inputs", "\n".join(f"{word}.position" for word in _WORDS))
_HIDDEN = 200


class _TransitionNetwork(nn.Module):
    def __init__(self, settings: ModelSettings, classes: int) -> None:
        super().__init__()
        self.encoder = encoder.Encoder(settings)
        self.hidden = nn.Linear(encoder.WIDTH, len(_WORDS) * _HIDDEN)
        self.nothing = nn.Parameter(torch.zeros(len(_WORDS), _HIDDEN))
        self.output = nn.Linear(_HIDDEN, classes)

    def forward(self, sentences: Sequence[Tensor]) -> Tensor:
        """What each word adds to the hidden layer, indexed by sentence, word and input.

        The row after a sentence's last word stands for "no word".
        """
        rows = torch.unflatten(
            nn.functional.pad(self.hidden(self.encoder(sentences)), (0, 0, 0, 1)), 2, self.nothing.shape
        )
        is_end = torch.arange(rows.shape[1]) == torch.tensor([len(one) for one in sentences])[:, None]
        return torch.where(is_end[..., None, None], self.nothing, rows)


class NeuralTransitionParser(TransitionParser):
    def __init__(self, settings: ModelSettings, arrays: Arrays) -> None:
        super().__init__({**settings, "features": _FEATURES, "classifier": "network"}, arrays)

    def _read_guide(self) -> Guide:
        """A guide with only the output layer. The hidden layer is filled in for each sentence."""
        self._network = _TransitionNetwork(self.settings, len(self._machinery.system.classes))
        encoder.restore(self._network, self.arrays)
        layer = self._network.output
        return NO_GUIDE._replace(output=torch.cat([layer.weight, layer.bias[:, None]], 1).detach().numpy())

    def parse(self, sentence: Sentence) -> Attachments:
        return self.parse_all([sentence])[0]

    @torch.inference_mode()
    def parse_all(self, sentences: Sequence[Sentence]) -> list[Attachments]:
        found = dict[int, Attachments]()
        for batch in encoder.batches(list(map(len, sentences)), Random(0)):
            for number, rows in zip(
                batch, self._network([self._network.encoder.numbered(sentences[n]) for n in batch])
            ):
                guide = self._guide._replace(hidden=rows.transpose(0, 1).contiguous().numpy())
                found[number] = self._parse(sentences[number], guide)
        return [found[number] for number in range(len(sentences))]


class NeuralTransitionLearner(Learner):
    epochs = 10
    is_projective = staticmethod(TransitionLearner.is_projective)

    def __init__(self, trees: Sequence[DependencyTree], options: Options) -> None:
        torch.manual_seed(options.seed)
        shown = Demonstrations(trees, replace(options, beam=1), _FEATURES, "network")
        sentences = [sentence for sentence, *_ in shown.examples]
        self._settings = {**shown.settings, "vocabulary": encoder.vocabulary(sentences)}
        self._network = _TransitionNetwork(self._settings, len(shown.machinery.system.classes))
        self._inputs = list(map(self._network.encoder.numbered, sentences))
        self._positions = [torch.tensor(values[:, : len(_WORDS)]) for values, _ in shown.vectors()]
        self._gold = [torch.tensor(gold) for *_, gold in shown.examples]
        self._backstop = tag_counts(trees)
        self.epochs = options.epochs or encoder.epochs_for(sentences, self.epochs)
        self._optimiser = encoder.Optimiser(self._network, list(map(len, sentences)), self.epochs)

    def epoch(self, random: Random) -> None:
        self._optimiser.epoch(self._loss, random)

    def parser(self) -> NeuralTransitionParser:
        return NeuralTransitionParser(self._settings, {**encoder.saved(self._network), **self._backstop})

    def _loss(self, batch: list[int]) -> Tensor:
        rows = self._network([self._inputs[number] for number in batch])
        owners = torch.repeat_interleave(torch.tensor([len(self._gold[number]) for number in batch]))[:, None]
        places = (owners * rows.shape[1] + torch.cat([self._positions[number] for number in batch])) * len(_WORDS)
        layer = nn.functional.embedding_bag(
            places + torch.arange(len(_WORDS)), rows.view(-1, _HIDDEN), mode="sum"
        ).relu()
        scores = self._network.output(nn.functional.dropout(layer, 0.15))
        return nn.functional.cross_entropy(scores, torch.cat([self._gold[number] for number in batch]))
