"""Programs in the styles of the textbooks, with the clutter of real files. Each is also checked against phrase/2."""

import pytest

from declarative_dep import Grammar

PROGRAMS = {
    "moves with a meaning": (
        """move(D) --> step(D).
        move(D) --> step(A), move(B), { D is A + B }.
        step(1) --> [up].  step(-1) --> [down].
        go :- read(S), phrase(move(D), S), write(D), nl, go.""",
        "up up down up",
        ["move(2)"],
    ),
    "quantifiers with operators": (
        """?- op(500, xfy, &).  ?- op(600, xfy, ->).
        sentence(P) --> noun_phrase(X, Q, P), verb(X, Q).
        noun_phrase(X, Q, P) --> determiner(X, R, Q, P), noun(X, R).
        determiner(X, R, Q, all(X, (R -> Q))) --> [every].
        noun(X, heron(X) & grey(X)) --> [heron].
        verb(X, wades(X)) --> [wades].""",
        "every heron wades",
        ["sentence(all(A,->(&(heron(A),grey(A)),wades(A))))"],
    ),
    "connects": (
        """s(P0, P) :- np(P0, P1), vp(P1, P).
        np(P0, P) :- connects(P0, herons, P).
        vp(P0, P) :- connects(P0, wade, P).
        connects([Word | Rest], Word, Rest).""",
        "herons wade",
        ["s"],
    ),
    "gap threading": (
        """s(Gap) --> np(nogap, nogap), [saw], np(Gap, nogap).
        np(G, G) --> [herons].
        np(G, G) --> [fish, that], s(gap(np)).
        np(gap(np), nogap) --> [].""",
        "herons saw fish that herons saw",
        ["s(nogap)"],
    ),
    "its own member and length": (
        """s(N) --> words(Ws), { member(end, Ws), length(Ws, N) }.
        words([]) --> [].
        words([W | Ws]) --> [W], words(Ws).
        member(X, [X | _]) :- !.
        member(X, [_ | T]) :- member(X, T).
        length([], 0).""",
        "end to end",
        ["s(3)"],
    ),
    "a lexicon of rules to call": (
        """s(M) --> [W], { lex(W, Goal, M), call(Goal) }, rest(name).
        rest(Phrase) --> Phrase.
        name --> [now].
        lex(twice, M is 2 * 21, M).""",
        "twice now",
        ["s(42)"],
    ),
    "a module over codes": (
        """:- module(day, [game//1]).
        :- use_module(library(dcg/basics)).
        :- use_module(library(dcg/high_order)).
        :- initialization(main, main).
        game(Id-Ns) --> "Game ", integer(Id), ": ", sequence(digit, `,`, Ns).
        digit(N) --> [C], { code_type(C, digit(N)) }.
        main :- phrase_from_file(game(G), 'input.txt'), print(G).""",
        "Game 12: 3,4",
        ["game(-(12,[3,4]))"],
    ),
    "characters": (
        """:- set_prolog_flag(double_quotes, chars).
        s(X) --> seq(X), "  ", seq(X).
        seq([]) --> [].
        seq([C | Cs]) --> [C], seq(Cs).""",
        "Ab  Ab",
        ["s(['A',b])"],
    ),
    "constraints": (
        """:- use_module(library(clpfd)).
        s(N) --> run(a, N), run(b, N), { dif(N, 1) }.
        run(_, 0) --> [].
        run(W, N) --> { N #> 0, M #= N - 1 }, [W], run(W, M).""",
        "a a b b",
        ["s(2)"],
    ),
    "a declared table": (
        """:- table s//1.
        s(N) --> s(M), [and], [one], { succ(M, N) }.
        s(1) --> [one].""",
        "one and one",
        ["s(2)"],
    ),
    "lambdas and numerals": (
        """s(Ys) --> [A, B], { maplist([X, Y]>>atom_number(X, Y), [A, B], Ys) }.""",
        "1 2.5",
        ["s([1,2.5])"],
    ),
    "an accumulator, and a word with a capital": (
        """s(R) --> turned([], R).
        turned(Seen, Seen) --> [].
        turned(Seen, R) --> [W], turned([W | Seen], R).""",
        "a B 3",
        ["s([3,'B',a])"],
    ),
    "a holding list left open": (
        """s(Held) --> np(Held, Rest), [saw], np(Rest, Held).
        np(Held, Held) --> [herons].
        np([who | Held], Held) --> [].""",
        "herons saw",
        ["@(s(A),[=(A,[who|A])])"],
    ),
    "a counter that is given": (
        """s --> pad(s(s(0))), [x].
        pad(0) --> [].
        pad(s(N)) --> pad(N).""",
        "x",
        ["s"],
    ),
}


@pytest.mark.filterwarnings("ignore::declarative_dep.support.errors.Notice")
@pytest.mark.parametrize("style", PROGRAMS)
def test_a_program_runs_unedited(write, style):
    text, sentence, results = PROGRAMS[style]
    grammar = Grammar.load(write("x.pl", text))
    assert [analysis.result for analysis in grammar.parse(sentence, timeout=20)] == results
    comparison = grammar.compare(sentence)
    assert comparison.agree and "phrase/2 gives the same answer" in str(comparison)
