"""The neural methods on EWT."""

from methods import method


def rows(data, scratch):
    yield method(data, scratch, "--method biaffine", target=87)
    yield method(data, scratch, "--method neural-transition")
