"""Large corpora, long sentences, and a long life for the bridge."""

from harness import Row, measured, race, trained, unzipped

from declarative_dep import read_sentences

SOAK = """
import sys
from concurrent.futures import ThreadPoolExecutor
from declarative_dep import Grammar

def abandon(number):
    assert next(grammar.parse("bring the meal to the table")).heads[0] == 0

with ThreadPoolExecutor(4) as threads:
    for reload in range(int(sys.argv[1])):
        grammar = Grammar.from_text(f'include "waiter". noun --> "word{reload}".')
        list(threads.map(abandon, range(200)))
"""


def rows(data, scratch):
    dev, large, output = unzipped(data / "en_ewt-ud-dev.conllu.gz", scratch), scratch / "large.conllu", scratch / "out"
    large.write_bytes(dev.read_bytes() * 10)
    parse = ("ddep", "parse", "ud_english", "--best", 1, "--format", "conllu", "-o", output, "-i")
    (_, least), (seconds, most) = measured(*parse, dev), measured(*parse, large)
    figure = f"{seconds:.1f} s; {most:.0f} MB, and {least:.0f} MB for one copy"
    yield Row("`ud_english` on ten copies of EWT dev", figure, "within 10%", most <= 1.1 * least)
    yield two_jobs("those ten copies", (*parse, large), output)
    yield two_jobs("`count ud_english` over EWT dev", ("ddep", "count", "ud_english", "-i", dev, "-o", output), output)
    tokens = [token for sentence in read_sentences(dev) if len(sentence) > 10 for token in sentence.tokens]
    model = trained(scratch, data / "en_ewt-ud-train.conllu.gz")[0]
    for length in (40, 400):
        sentence = " ".join(f"{token.form}/{token.upos}" for token in tokens[:length])
        commands = {
            "`parse ud_english --best 1`": ("parse", "ud_english", sentence, "--best", 1),
            "`count waiter`": ("count", "waiter", "bring meal" + " of the day" * (length // 3)),
            "`predict`": ("predict", model, sentence),
        }
        figures = (
            "{} {:.1f} s, {:.0f} MB".format(name, *measured("ddep", *command)) for name, command in commands.items()
        )
        yield Row(f"One sentence of about {length} words, start-up included", "; ".join(figures))
    early, late = (measured("python", "-c", SOAK, reloads)[1] for reloads in (100, 500))
    figure = f"{early:.0f} MB after a fifth, {late:.0f} MB at the end"
    yield Row("100,000 abandoned searches in 4 threads, with 500 reloads", figure, "within 10%", late <= 1.1 * early)


def two_jobs(name, command, output):
    def written(jobs):
        measured(*command, "--jobs", jobs)
        return output.read_bytes()

    (alone, wanted), (shared, found) = race(lambda: written(1), lambda: written(2))
    figure = f"{shared:.1f} s, {alone / shared:.2f}× one process"
    return Row(f"`--jobs 2` on {name}", figure, "1.7×, same output", alone >= 1.7 * shared and found == wanted)
