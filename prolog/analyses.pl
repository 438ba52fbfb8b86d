:- module(ddep_analyses, [answer/4]).
:- use_module(arcs).
:- use_module(queries).
:- use_module(ranking).
:- use_module(projective).
:- use_module(crossing).

/** <module> The questions that can be asked about a sentence

An analysis is [Score|Ids], with the Id of each word's arc in the order of the words.
*/

%!  answer(+Task, +Grammar, +Question, -Answer) is nondet.
%   Grammar is the module of a compiled grammar. Question is question(Engine, Readings, Query). Call this
%   once in a thread or engine. The answers to each Task are:
%
%     * parse: each analysis, once.
%     * count: their number.
%     * best(K): the K best, best first.
%     * sample(Size): Size analyses, each the first of a search in a random order.
%     * check(Trees): for each list of Ids its analysis, or [] if it is none.
answer(Task, Grammar, question(Name, Readings, Query), Answer) :-
    set_grammar(Grammar),
    engine(Name, Engine),
    sentence_domains(Readings, Domains),
    task(Task, Engine, query_case(Query), Domains, Answer).

% How an engine enumerates, enumerates in a random order, counts, and searches for what beats a ranking.
engine(default, engine(projective_analysis, projective_random, projective_count, projective_above)) :-
    setting(trees, projective).
engine(default, engine(crossing_analysis, crossing_random, crossing_count, crossing_above)) :-
    setting(trees, nonprojective).

task(parse, engine(Parse, _, _, _), Case, Domains, Analysis) :-
    call(Case, Domains, Narrowed),
    call(Parse, Narrowed, Analysis).
task(count, engine(_, _, Count, _), Case, Domains, Total) :-
    findall(Part, ( call(Case, Domains, Narrowed), call(Count, Narrowed, Part) ), Parts),
    sum_list(Parts, Total).
task(best(K), engine(_, _, _, Above), Case, Domains, Analysis) :-
    best_of(K, Ranking, Found, ( call(Case, Domains, Narrowed), call(Above, Ranking, Narrowed, Found) ), Best),
    member(Analysis, Best).
task(sample(Size), engine(_, Random, _, _), Case, Domains, Analysis) :-
    set_random(seed(0)),
    between(1, Size, _),
    maplist(random_permutation, Domains, Shuffled),
    once(( call(Case, Shuffled, Narrowed), call(Random, Narrowed, Analysis) )).
task(check(Trees), Engine, Case, Domains, Answer) :-
    member(Ids, Trees),
    maplist(only_choice, Ids, Domains, Narrowed),
    (   task(parse, Engine, Case, Narrowed, Analysis)
    ->  Answer = Analysis
    ;   Answer = []
    ).

only_choice(Id, Domain, Choices) :-
    include(subsumes_term(choice(Id, _, _)), Domain, Choices).
