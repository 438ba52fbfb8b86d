:- module(ddep_analyses, [answer/5, tabled/3]).
:- use_module(arcs).
:- use_module(queries).
:- use_module('../shared/ranking').
:- use_module(projective).
:- use_module(crossing).

/** <module> The questions that can be asked about a sentence

An analysis is [Score|Ids], with the Id of each word's arc in the order of the words.

An engine is a predicate that is called with a mode, the words' domains, and a result. The modes are:

  * all: each analysis, once.
  * random: each analysis once, in a random order.
  * count: the number of analyses.
  * above(Ranking): the analyses that score well enough to enter Ranking, and perhaps others.
*/

:- meta_predicate answer(+, 3, +, +, -).

%!  answer(+Task, :Engine, +Grammar, +Question, -Answer) is nondet.
%   Grammar is the module of a compiled grammar. Question is question(Readings, Query). Each call
%   needs a thread or Prolog engine of its own. The answers to each Task are:
%
%     * parse: each analysis, once.
%     * count: the number of analyses.
%     * best(K): the K best, best first.
%     * sample(Size): Size analyses, each the first of a search in a random order.
%     * check(Trees): for each list of Ids in Trees, its analysis, or [] if the grammar does not allow it.
answer(Task, Engine, Grammar, question(Readings, Query), Answer) :-
    set_grammar(Grammar),
    sentence_words(Readings, Words),
    sentence_domains(Words, Domains),
    task(Task, under_query(Query, Engine), Domains, Answer).

under_query(Query, Engine, Mode, Domains, Result) :-
    query_case(Query, Domains, Narrowed),
    call(Engine, Mode, Narrowed, Result).

task(parse, Engine, Domains, Analysis) :-
    call(Engine, all, Domains, Analysis).
task(count, Engine, Domains, Total) :-
    findall(Count, call(Engine, count, Domains, Count), Counts),
    sum_list(Counts, Total).
task(best(K), Engine, Domains, Analysis) :-
    best_of(K, Ranking, Found, call(Engine, above(Ranking), Domains, Found), Best),
    member(Analysis, Best).
task(sample(Size), Engine, Domains, Analysis) :-
    set_random(seed(0)),
    between(1, Size, _),
    maplist(random_permutation, Domains, Shuffled),
    once(call(Engine, random, Shuffled, Analysis)).
task(check(Trees), Engine, Domains, Answer) :-
    member(Ids, Trees),
    maplist(only_choice, Ids, Domains, Narrowed),
    (   call(Engine, all, Narrowed, Analysis)
    ->  Answer = Analysis
    ;   Answer = []
    ).

only_choice(Id, Domain, Choices) :-
    include(subsumes_term(choice(Id, _, _)), Domain, Choices).

%!  tabled(+Mode, +Domains, -Result) is nondet.
%   The default engine. It uses the chart for a projective grammar, and the search in crossing.pl for any other.
tabled(Mode, Domains, Result) :-
    setting(trees, projective),
    projective(Mode, Domains, Result).
tabled(Mode, Domains, Result) :-
    setting(trees, nonprojective),
    crossing(Mode, Domains, Result).
