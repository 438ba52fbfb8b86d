import json
import pickle
import shutil

import pytest
import torch
from transformers import BertConfig, BertModel, BertTokenizer

from declarative_dep import DeclarativeDepError, Grammar, Model, read_sentences
from declarative_dep.formats.conll import gold_tree
from declarative_dep.learning.neural import pretrained
from declarative_dep.structures.dependency import find_cycle

PIECES = "[PAD] [UNK] [CLS] [SEP] [MASK] dog cat bird fish with of the big old see like ##s him ##self ."
WINDOW = 20


def build_encoder(folder, seed):
    torch.manual_seed(seed)
    vocabulary = {piece: number for number, piece in enumerate(PIECES.split())}
    sizes = {"hidden_size": 32, "num_hidden_layers": 2, "num_attention_heads": 2, "intermediate_size": 32}
    network = BertModel(BertConfig(vocab_size=len(vocabulary), max_position_embeddings=WINDOW, **sizes))
    network.embeddings.position_embeddings.weight.data *= 0.1
    network.save_pretrained(folder)
    BertTokenizer(vocab=vocabulary).save_pretrained(folder)
    return folder


@pytest.fixture(scope="module", autouse=True)
def narrow_network():
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("declarative_dep.learning.neural.encoder.WIDTH", 96)
        yield


@pytest.fixture(scope="module")
def encoder(tmp_path_factory):
    return build_encoder(tmp_path_factory.mktemp("encoder"), 0)


@pytest.fixture(scope="module")
def path(encoder, toy, tmp_path_factory):
    Model.train(toy[0], encoder=encoder, epochs=8).save(path := tmp_path_factory.mktemp("model") / "m")
    return path


@pytest.fixture
def copy(encoder, tmp_path):
    return shutil.copytree(encoder, tmp_path / "copy")


def test_it_tags_and_parses_from_the_words_alone(path, held_out):
    model = pickle.loads(pickle.dumps(Model.load(path)))
    trees = [(model.predict(list(one.words)), gold_tree(one)) for one in held_out]
    right = [a == b for own, gold in trees for a, b in zip(zip(own.heads, own.labels), zip(gold.heads, gold.labels))]
    assert model.method == "biaffine" and sum(right) > 0.9 * len(right)
    assert all(own.categories == gold.categories for own, gold in trees)
    assert model.predict("the dog/VERB sees").categories[1] == "VERB"


def test_it_obeys_a_grammar(path):
    model, grammar = Model.load(path), Grammar.from_text('include "ud_constraints". valency _: det 0.')
    tree = model.predict("the dog sees the cat.", grammar=grammar)
    assert "det" in model.predict("the dog sees the cat.").labels and "det" not in tree.labels and not tree.partial


def test_a_sentence_may_be_longer_than_the_window_and_have_any_words(path):
    words = ["the", "dog", "likes", "himself", "\u200b", "[SEP]", "x." * 200] * WINDOW
    tree = Model.load(path).predict(words)
    assert len(tree.heads) == len(words) and tree.heads.count(0) == 1 and not find_cycle(tree.heads)


@pytest.mark.parametrize("is_fast", [False, True])
def test_each_word_of_a_long_sentence_gets_its_own_vector(encoder, monkeypatch, is_fast):
    monkeypatch.setattr(pretrained, "has_fast_bfloat16", lambda: is_fast)
    words = ("dog", "sees", "himself", "cat", "with")
    long, short = (own.flatten(1).float() for own in pretrained.Pretrained(str(encoder)).vectors([words * 9, words]))
    assert torch.cdist(long, short).argmin(1).tolist() == list(range(len(words))) * 9


def test_a_moved_encoder_is_named_again_and_another_is_refused(ddep, toy, path, copy, tmp_path):
    treebank = tmp_path / "t.conllu"
    treebank.write_text(toy[0].read_text().partition("\n\n")[0] + "\n")
    assert ddep("train", treebank, "--encoder", copy, "--epochs", 1, "-o", tmp_path / "m").code == 0
    moved = copy.rename(tmp_path / "moved")
    result = ddep("predict", tmp_path / "m", "dog sees")
    assert result.code == 2 and f"cannot open the encoder {copy}: there is no such folder" in result.err
    assert ddep("predict", tmp_path / "m", "dog sees", "--encoder", moved).code == 0
    with pytest.raises(DeclarativeDepError, match="is not the encoder that the model was trained with"):
        Model.load(path, encoder=build_encoder(tmp_path / "other", 1))


def own_code(folder):
    (folder / "own.py").write_text(f"open({str(folder / 'ran')!r}, 'w')")
    config = {"model_type": "own", "auto_map": {"AutoConfig": "own.Config", "AutoModel": "own.Network"}}
    (folder / "config.json").write_text(json.dumps(config))


def pickled_weights(folder):
    torch.save(BertModel.from_pretrained(folder).state_dict(), folder / "pytorch_model.bin")
    (folder / "model.safetensors").unlink()


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        (own_code, "custom code"),
        (pickled_weights, "safetensors"),
        (lambda folder: [file.unlink() for file in folder.glob("tokenizer*")], "no tokenizer"),
        (lambda folder: (folder / "model.safetensors").write_bytes(b"cut short"), ""),
    ],
)
def test_an_encoder_that_is_unsafe_or_broken_is_refused(path, copy, change, reason):
    change(copy)
    with pytest.raises(DeclarativeDepError, match=f"cannot open the encoder .*{reason}"):
        Model.load(path, encoder=copy)
    assert not (copy / "ran").exists()


def test_a_missing_library_says_what_to_install(path, monkeypatch):
    monkeypatch.setattr(pretrained, "find_spec", lambda name: None)
    with pytest.raises(DeclarativeDepError, match=r"needs transformers(.|\n)*declarative-dep\[neural\]"):
        Model.load(path)


def test_only_the_biaffine_method_takes_an_encoder(encoder, toy):
    with pytest.raises(DeclarativeDepError, match="the method graph has no option encoder"):
        Model.train(read_sentences(toy[0]), method="graph", encoder=encoder)
