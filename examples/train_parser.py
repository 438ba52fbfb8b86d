"""Train a parser on a small treebank, and parse a tagged sentence whose words it has not seen."""

from pathlib import Path

from declarative_dep import Model

model = Model.train(Path(__file__).with_name("tiny.conllu"))
print(model.predict("a/DET cook/NOUN tastes/VERB the/DET soup/NOUN"))
