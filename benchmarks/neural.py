"""The neural methods on EWT."""

from harness import Row, trained, unzipped
from methods import method
from parsers import from_words

ENCODER = "FacebookAI/roberta-base"


def rows(data, scratch):
    yield method(data, scratch, "--method biaffine", target=87)
    yield method(data, scratch, "--method neural-transition")
    model, seconds, megabytes = trained(scratch, data / "en_ewt-ud-train.conllu.gz", "--encoder", ENCODER)
    dev = unzipped(data / "en_ewt-ud-dev.conllu.gz", scratch)
    yield from_words(f"`--encoder {ENCODER}` on `en_ewt` dev, from the words alone", model, dev, scratch, 90)
    figure = f"{seconds / 60:.1f} minutes, {megabytes:,.0f} MB"
    yield Row("Training with that encoder on EWT", figure, "90 minutes", seconds < 5400)
