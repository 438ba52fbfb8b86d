:- module(cyk, [parse/2]).
:- use_module(shared/chart).
:- use_module(shared/facts).
:- use_module(shared/grammar_checks).
:- reexport(shared/tracing, [traced/1]).

/** <module> The Cocke-Younger-Kasami chart parser, after Nugues (2006, 11.5.2)

Reads rule(Category, [Left, Right]) and word(Category, [Word]).
*/

%!  parse(+Words, -Chart) is semidet.
%   Chart has arc(Category, [Left, Right, '.'], From, To) or arc(Category, [Word, '.'], From, To) for every phrase
%   in Words, longest first. There is no start symbol: look for the arc that spans them all.
parse(Words, Chart) :-
    must_be(list, Words),
    needs([rules, entries]),
    normal_form,
    length(Words, Length),
    spans(Length, Spans),
    foldl(fill(Words), Spans, [], Chart).

fill(Words, From-To, Chart0, Chart) :-
    (   To =:= From + 1
    ->  extend(word, word_arc(Words, From, To), Chart0, Chart)
    ;   extend(rule, rule_arc(From, To), Chart0, Chart)
    ).

word_arc(Words, From, To, _, arc(Category, [Word, '.'], From, To)) :-
    nth0(From, Words, Word),
    entry(Category, [Word]).

rule_arc(From, To, Chart, arc(Category, [Left, Right, '.'], From, To)) :-
    member(arc(Left, _, From, Middle), Chart),
    member(arc(Right, _, Middle, To), Chart),
    phrase_rule(Category, [Left, Right]).
