:- module(ddep_arcs,
          [ set_grammar/1, grammar/1, setting/2, sentence_words/2, licensed_domains/2, sentence_domains/2,
            slots/2, fills/2, has_pair_constraint/1, pair_penalty/3, pair_penalty/4,
            crosses/2, same_readings/2
          ]).
:- use_module(words).
:- set_prolog_flag(optimise, true).

/** <module> The arcs that the grammar allows in one sentence

The domain of a word is the list of its possible arcs, each as choice(Id, arc(Dependent, Head, Label), Weight).
*/

:- thread_local grammar/1.                      % the module that holds the grammar

%!  set_grammar(+Module) is det.
set_grammar(Module) :-
    assertz(grammar(Module)).

%!  setting(?Name, ?Value) is nondet.
setting(Name, Value) :-
    grammar(Grammar),
    Grammar:grammar_setting(Name, Value).

%!  sentence_words(+Readings, -Words) is det.
%   Turns each reading(Category, Features, Weight) of each word into a pair Word-Weight.
sentence_words(Readings, Weighted) :-
    foldl(numbered_words, Readings, Weighted, 1-1, _),
    set_sentence(Weighted).                     % only for words_between, matching_between

%!  licensed_domains(+Words, -Domains) is det.
%   Domains has the arcs that the D-rules allow. The weight of a choice includes that of its dependent's reading.
licensed_domains(Weighted, Domains) :-
    append(Weighted, Pairs),
    pairs_keys(Pairs, Words),
    grammar(Grammar),
    Grammar:labels(Labels),
    findall(Label-Number, nth0(Number, Labels, Label), LabelNumbers),
    Heads = [word(0, 0, root, [])|Words],
    length(Heads, Vertices),
    maplist(word_domain(matching(Grammar, LabelNumbers, Vertices), Heads), Weighted, Domains).

%!  sentence_domains(+Words, -Domains) is det.
%   Domains has the arcs that the whole grammar allows, each taken by itself.
sentence_domains(Weighted, Domains) :-
    setting(constraints, none),
    licensed_domains(Weighted, Domains).
sentence_domains(Weighted, Domains) :-
    setting(constraints, some),
    licensed_domains(Weighted, Licensed),
    grammar(Grammar),
    maplist(convlist(constrained(Grammar)), Licensed, Domains).

constrained(Grammar, choice(Id, Arc, Weight0), choice(Id, Arc, Weight)) :-
    findall(Penalty, Grammar:violation(_, Penalty, Arc), Penalties),
    total_penalty(Penalties, Total),
    Weight is Weight0 - Total.

numbered_words(Readings, Words, Position-Vertex0, Next-Vertex) :-
    foldl(numbered_word(Position), Readings, Words, Vertex0, Vertex),
    Next is Position + 1.

numbered_word(Position, reading(Category, Features, Weight), Word-Weight, Vertex, Next) :-
    Word = word(Vertex, Position, Category, Features),
    Next is Vertex + 1.

% These are folds because findall/3 would copy both words into every choice.
word_domain(Matching, Heads, Readings, Domain) :-
    foldl(reading_choices(Matching, Heads), Readings, Domain, []).

reading_choices(Matching, Heads, Reading, Choices, Rest) :-
    foldl(head_choices(Matching, Reading), Heads, Choices, Rest).

head_choices(Matching, Dep-OwnWeight, Head, Choices, Rest) :-
    Matching = matching(Grammar, _, _),
    findall(Label-Weight, ( side(Head, Dep, Side), Grammar:drule(Head, Dep, Label, Side, Weight) ), Licences),
    label_choices(Licences, Matching, Dep-OwnWeight, Head, Choices, Rest).

side(word(_, HeadAt, _, _), word(_, DepAt, _, _), Side) :-
    (   DepAt < HeadAt
    ->  Side = left
    ;   DepAt > HeadAt,
        Side = right
    ).

% When several rules allow the same arc, the highest weight counts.
label_choices([], _, _, _, Choices, Choices).
label_choices([Label-First|Licences], Matching, Dep-OwnWeight, Head, [choice(Id, Arc, Weight)|More], Rest) :-
    findall(Other, member(Label-Other, Licences), Others),
    max_list([First|Others], Highest),
    Weight is Highest + OwnWeight,
    Arc = arc(Dep, Head, Label),
    arc_id(Matching, Arc, Id),
    delete(Licences, Label-_, OtherLabels),
    label_choices(OtherLabels, Matching, Dep-OwnWeight, Head, More, Rest).

% An arc's label and its two vertices are packed into one integer, so that an analysis is a short list of integers.
arc_id(matching(_, LabelNumbers, Vertices), arc(word(Vertex, _, _, _), word(HeadVertex, _, _, _), Label), Id) :-
    memberchk(Label-Number, LabelNumbers),
    Id is (Number * Vertices + Vertex) * Vertices + HeadVertex.

%!  slots(+Word, -Slots) is det.
%   In each slot(Labels, Least, Most), Word must have from Least to Most dependents with one of Labels.
slots(Word, Slots) :-
    findall(Slot, slot(Word, Slot), Found),
    sort(Found, Slots).

slot(Word, slot(any, 1, 1)) :-
    setting(roots, one),
    root(Word).
slot(Word, slot(Labels, Least, Most)) :-
    grammar(Grammar),
    Grammar:valency(Word, Labels, Least, Most).

%!  fills(+Label, +Labels) is semidet.
fills(Label, Labels) :-
    (   Labels == any
    ->  true
    ;   memberchk(Label, Labels)
    ).

%!  has_pair_constraint(?Penalty) is semidet.
%   The grammar has a two-word constraint with that penalty, which is a number or `hard`.
has_pair_constraint(Penalty) :-
    grammar(Grammar),
    once(clause(Grammar:violation(_, Penalty, _, _), _)).

%!  pair_penalty(+Arc1, +Arc2, -Total) is semidet.
%   Total is the penalty that two-word constraints give the two arcs, in either order. Fails
%   if they break a hard constraint.
pair_penalty(Arc1, Arc2, Total) :-
    grammar(Grammar),
    \+ Grammar:violation(_, hard, Arc1, Arc2),
    \+ Grammar:violation(_, hard, Arc2, Arc1),
    findall(Penalty,
            ( Grammar:violation(_, Penalty, Arc1, Arc2)
            ; Grammar:violation(_, Penalty, Arc2, Arc1)
            ),
            Penalties),
    total_penalty(Penalties, Total).

%!  pair_penalty(+Constraints, +Arc1, +Arc2, -Total) is semidet.
%   The same, for only those constraints whose Name-Penalty is in the list.
pair_penalty(Constraints, Arc1, Arc2, Total) :-
    grammar(Grammar),
    findall(Penalty,
            ( member(Name-Penalty, Constraints),
              ( Grammar:violation(Name, Penalty, Arc1, Arc2) ; Grammar:violation(Name, Penalty, Arc2, Arc1) )
            ),
            Penalties),
    total_penalty(Penalties, Total).

total_penalty(Penalties, Total) :-
    \+ memberchk(hard, Penalties),
    sum_list(Penalties, Total).

%!  crosses(+Arc1, +Arc2) is semidet.
crosses(arc(word(_, A, _, _), word(_, B, _, _), _), arc(word(_, C, _, _), word(_, D, _, _), _)) :-
    (C - A) * (C - B) * (D - A) * (D - B) < 0.

%!  same_readings(+Arc1, +Arc2) is semidet.
%   A word that is in both arcs has the same reading in both.
same_readings(arc(Dep1, Head1, _), arc(Dep2, Head2, _)) :-
    \+ ( member(word(Vertex1, Position, _, _), [Dep1, Head1]),
         member(word(Vertex2, Position, _, _), [Dep2, Head2]),
         Vertex1 \== Vertex2
       ).
