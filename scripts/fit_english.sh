#!/bin/sh
# Makes the word list and all the numbers of the bundled grammars ud_english and english again.
# Run it from the top of a checkout, in its virtual environment:  sh scripts/fit_english.sh en_ewt-ud-train.conllu.gz
set -eu
treebank=${1:?give the training file of UD English-EWT}
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
gzip -dcf "$treebank" >"$work/train.conllu"

# Typed words such as dog/NOUN have no lemma, Penn tag or features, so ud_english also learns from a copy without them.
awk -F '\t' -v OFS='\t' 'NF == 10 { $3 = $5 = $6 = "_" } 1' "$work/train.conllu" >"$work/bare.conllu"
cat "$work/train.conllu" "$work/bare.conllu" >"$work/both.conllu"
ddep fit grammars/ud_english.dg -i "$work/both.conllu" --reset -o "$work/fitted.dg"
cp "$work/fitted.dg" grammars/ud_english.dg

# The treebank leaves a few possessives whole, which would then never be cut, and some abbreviations without a number.
ddep induce "$work/train.conllu" --method lexicon -o "$work/words.tsv"
awk -F '\t' -v OFS='\t' -v possessive="^[a-z]+'s$" '
    $4 == "NNS" && $5 == "Abbr=Yes" { $5 = $5 "|Number=Plur" }
    $1 !~ possessive' "$work/words.tsv" | gzip -n >"$work/english.tsv.gz"

cp grammars/english.dg "$work"
ddep fit "$work/english.dg" -i "$work/train.conllu" --reset --epochs 2 \
    --keep ud_english --keep "$work/english.tsv.gz" -o "$work/fitted.dg"
cp "$work/fitted.dg" grammars/english.dg
cp "$work/english.tsv.gz" grammars
