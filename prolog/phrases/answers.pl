:- module(ddep_phrase_answers,
          [ phrase_answer/6, sentence_task/3, without_analyses/2, whole_forest/3, phrase_task/4, engine_derivation/4
          ]).
:- use_module(derivations).
:- use_module(forest).
:- use_module(prefixes).
:- use_module(tokens).
:- use_module(top_down).
:- use_module(earley).
:- use_module(cky).
:- use_module(shift_reduce).
:- use_module('../shared/ranking').

/** <module> The questions that can be asked about a sentence under a phrase grammar

An analysis is [Score|Numbers]: the numbers of the productions and readings in its tree, each parent before its
children.
*/

%!  phrase_answer(+Task, +Engine, +Grammar, +Limits, +Readings, -Answer) is nondet.
%   Engine is top_down, earley, cky or shift_reduce. The tasks are those of dependency/analyses.pl, and
%   `inside`. Each call needs a thread or Prolog engine of its own.
phrase_answer(Task, Engine, Grammar, Limits, Readings, Answer) :-
    set_phrase_grammar(Grammar, Limits),
    set_tokens(Readings),
    sentence_task(Task, Engine, Answer).

sentence_task(check(Derivations), _, Answer) :-
    !,
    member(Numbers, Derivations),
    checked(Numbers, Answer).
sentence_task(Task, Engine, Answer) :-
    (   whole_forest(Task, Engine, Forest)
    ->  phrase_task(Task, Engine, Forest, Answer)
    ;   without_analyses(Task, Answer)
    ).

without_analyses(Task, Answer) :-
    memberchk(Task-Answer, [count-0, inside-'-Infinity']).

whole_forest(Task, Engine, Forest) :-
    new_forest,
    call(Engine),
    word_count(Count),
    findall(Node,
            (   item_node(phrase(Label, 0-Count), Node),
                is_goal(Label)
            ;   item_node(prefix(accepted, Count), Node)
            ),
            Unordered),
    sort(Unordered, Nodes),
    forall(member(Node, Nodes), ignore(new_item(prefix(whole, all), none, [Node], _))),
    item_node(prefix(whole, all), Top),
    (   Task \== count,
        memberchk(Engine, [top_down, shift_reduce])          % which use tables
    ->  order_ways(Top)
    ;   true
    ),
    survey(Top, Forest).

phrase_task(parse, Engine, Forest, Analysis) :-
    engine_derivation(Engine, all, Forest, Analysis).
phrase_task(count, _, Forest, Count) :-
    forest_count(Forest, Count).
phrase_task(inside, _, Forest, Score) :-
    forest_inside(Forest, Score).
phrase_task(best(K), Engine, Forest, Analysis) :-
    best_of(K, Ranking, Found, engine_derivation(Engine, above(Ranking), Forest, Found), Best),
    member(Analysis, Best).
phrase_task(sample(Size), Engine, Forest, Analysis) :-
    set_random(seed(0)),
    between(1, Size, _),
    once(engine_derivation(Engine, random, Forest, Analysis)).

engine_derivation(Engine, Mode, Forest, [Score|Numbers]) :-
    derivation(Mode, Forest, [Score|Found]),
    in_leftmost_order(Engine, Found, Numbers).

in_leftmost_order(shift_reduce, Rightmost, Leftmost) :-
    !,
    leftmost(Rightmost, Leftmost).
in_leftmost_order(_, Leftmost, Leftmost).

checked(Numbers, Answer) :-
    (   derives(Label, 0-0.0, Count-Score, Numbers, []),
        word_count(Count),
        is_goal(Label)
    ->  Answer = [Score|Numbers]
    ;   Answer = []
    ).

% The numbers in the list derive a phrase with Label. The two pairs are the position and score before and after it.
derives(Label, Start-Score0, End-Score) -->
    [Number],
    (   { Number < 0 }
    ->  { token(Start, Label, take(Number, Weight)), End is Start + 1, Score1 = Score0 }
    ;   { once(instance(Number, Category-_, Children, _)), opening(Category, Opening) },
        derives_children(Children, Opening, State, Start-Score0, End-Score1),
        { completion(State, Label, take(Number, Weight)) }
    ),
    { Score is Score1 + Weight }.

derives_children([], State, State, Here, Here) -->
    [].
derives_children([Symbol-_|Children], State0, State, Start-Score, After) -->
    (   { string(Symbol) }
    ->  { token(Start, Label, none), End is Start + 1, Middle = End-Score }
    ;   derives(Label, Start-Score, Middle)
    ),
    { next_state(State0, Label, State1) },
    derives_children(Children, State1, State, Middle, After).
