:- module(ddep_guides, [guided_answer/4]).
:- use_module('../dependency/words').
:- use_module('../dependency/arcs').
:- use_module('../dependency/bounds').
:- use_module('../dependency/demands').
:- use_module(prospects).
:- use_module(runs).

/** <module> Deterministic parsing: a guide picks one transition at each step, and nothing is ever undone
*/

%!  guided_answer(+Guide, +Grammar, +Readings, -Answer) is det.
%   Answer is [Partial, Score, Steps, Vertices]. Partial is 0 if the arcs make a complete analysis, and otherwise 1.
%   Vertices has the reading of each word, and Score is the weight of the arcs built, less their penalties.
guided_answer(Guide, Grammar, Readings, [Partial, Score, Numbers, Vertices]) :-
    set_grammar(Grammar),
    sentence_words(Readings, Weighted),
    sentence_domains(Weighted, Domains),
    maplist(heaviest_reading, Weighted, Words),
    new_run(Words, Domains, Run),
    Built = built([], 0.0),
    follow(guide(Guide), Run, best_arc(Run, Domains, Built), is_final, Steps),
    maplist(step_numbers, Steps, Numbers),
    Built = built(Choices, Weight),
    ( demands_cost(Domains, Choices, Penalty) -> Score is Weight - Penalty ; Score = Weight ),
    run_words(Run, Positions),
    maplist(chosen_vertex(Run), Positions, Vertices),
    (   maplist(choice_at(Choices), Positions, InOrder),
        is_analysis(Run, InOrder),
        nonvar(Penalty)
    ->  Partial = 0
    ;   Partial = 1
    ).

is_analysis(Run, Choices) :-
    findall([Choice], member(Choice, Choices), Domains),
    first_prospects(Domains, Prospects),
    foldl(build_arc(Run), Choices, Prospects, _).

% Penalty is what constraints on counts are sure to cost once Choices are built. Fails if a hard one is sure to break.
demands_cost(Whole, Choices, Penalty) :-
    (   has_demand(_)
    ->  maplist(built_or_open(Choices), Whole, Domains),
        tree_bounds(Domains, Bounds),
        sure_penalty(Bounds, Penalty)
    ;   Penalty = 0
    ).

built_or_open(Choices, Whole, Domain) :-
    intersection(Choices, Whole, Built),
    ( Built == [] -> Domain = Whole ; Domain = Built ).

heaviest_reading(Options, Word) :-
    sort(2, @>=, Options, [Word-_|_]).

is_final(Run, Lists) :-
    grammar(System),
    once(System:final(Run, Lists)).

chosen_vertex(Run, Position, Vertex) :-
    arc_of(Run, Position, arc(Word, _, _)),
    word_vertex(Word, Vertex).

choice_at(Choices, Position, Choice) :-
    Choice = choice(_, arc(word(_, Position, _, _), _, _), _),
    memberchk(Choice, Choices).

% Builds the arc with the label and readings that have the highest weight among those that are compatible with the
% arcs so far. In a tie, the first is taken.
best_arc(Run, Domains, Built, (Head->Dep), Id) :-
    \+ is_below(Run, Head, Dep),
    Built = built(Choices, Score0),
    nth1(Dep, Domains, Domain),
    convlist(suiting(Head, Choices), Domain, Candidates),
    sort(1, @>=, Candidates, HeaviestFirst),
    once(( member(Gain-Choice, HeaviestFirst), demands_cost(Domains, [Choice|Choices], _) )),
    Choice = choice(Id, arc(DepWord, HeadWord, Label), _),
    attach(Run, Head, Dep, Label),
    maplist(set_word(Run), [DepWord, HeadWord]),
    Score is Score0 + Gain,
    setarg(1, Built, [Choice|Choices]),
    setarg(2, Built, Score).

suiting(Head, Choices, Choice, Gain-Choice) :-
    Choice = choice(_, Arc, Weight),
    Arc = arc(_, HeadWord, Label),
    position(HeadWord, Head),
    maplist(cost_beside(Arc), Choices, Penalties),
    slots(HeadWord, Slots),
    \+ ( member(slot(Labels, _, Most), Slots),
         fills(Label, Labels),
         aggregate_all(count, ( member(choice(_, arc(_, HeadWord, Other), _), Choices), fills(Other, Labels) ), Count),
         Count >= Most
       ),
    sum_list(Penalties, Penalty),
    Gain is Weight - Penalty.

cost_beside(Arc, choice(_, Other, _), Penalty) :-
    same_readings(Arc, Other),
    \+ ( setting(trees, projective), crosses(Arc, Other) ),
    pair_penalty(Arc, Other, Penalty).
