import csv
import io

from declarative_dep.formats.tables import write_rows


def read(text):
    return list(csv.reader(io.StringIO(text, newline=""), csv.excel_tab))


def treebank(*words):
    return "".join(f"{n}\t{word}\t_\tX\t_\t_\t{n - 1}\tdep\t_\t_\n" for n, word in enumerate(words, 1))


def test_cells_come_back_as_text():
    plain = ['"', 'a"b', "a\tb", "a\nb", "a\rb", "'s", "-1", "a=b", ""]
    formulas = ["=1+1", "+A1", "-1+1", "@SUM(A1)", " =1", "'=1"]
    write_rows([plain, formulas], stream := io.StringIO())
    assert read(stream.getvalue()) == [plain, [f"'{cell}" for cell in formulas]]


def test_exported_words_stay_in_their_column(ddep, write):
    options = ("--method", "transition", "--system", "arc_eager", "--features", write("f", "Q0.form"))
    rows = read(ddep("train", write("t.conllu", treebank('"', "=1+1")), *options, "--export", "-").out)
    assert rows == [["Q0.form", "transition", "label"], ['"', "ra", "dep"], ["'=1+1", "ra", "dep"]]


def test_paths_stay_in_their_column(ddep, write):
    rows = read(ddep("paths", write("t.conllu", treebank('"', "=1+1", "a"))).out)
    assert rows == [["1", "1", "2", '" dep→ =1+1'], ["1", "2", "3", "'=1+1 dep→ a"]]
