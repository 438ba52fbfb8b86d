:- module(ddep_arcs,
          [ set_grammar/1, grammar/1, setting/2, sentence_words/2, licensed_domains/2, sentence_domains/2,
            slots/2, fills/2, has_pair_constraint/1, pair_penalty/3, crosses/2, same_readings/2
          ]).
:- use_module(words).
:- set_prolog_flag(optimise, true).

/** <module> What the compiled grammar allows in one sentence

An arc is arc(Dependent, Head, Label). A choice is choice(Id, Arc, Weight), where Weight takes in the
dependent's reading and, once they are applied, the penalties of one-word constraints. A word's domain is the list of its choices.
*/

%!  grammar(-Module) is det.
:- thread_local grammar/1.

%!  set_grammar(+Module) is det.
set_grammar(Module) :-
    assertz(grammar(Module)).

%!  setting(?Name, ?Value) is nondet.
setting(Name, Value) :-
    grammar(Grammar),
    Grammar:grammar_setting(Name, Value).

%!  sentence_words(+Readings, -Words) is det.
%   Readings has a list of reading(Category, Features, Weight) for each word, and Words a list of Word-Weight.
sentence_words(Readings, Weighted) :-
    numbered_words(Readings, 1, 1, Weighted),
    all_words(Weighted, Words),
    set_sentence(Words).

all_words(Weighted, Words) :-
    append(Weighted, Pairs),
    pairs_keys(Pairs, Words).

%!  licensed_domains(+Words, -Domains) is det.
%   What the D-rules alone allow.
licensed_domains(Weighted, Domains) :-
    all_words(Weighted, Words),
    grammar(Grammar),
    Grammar:labels(Labels),
    findall(Label-Number, nth0(Number, Labels, Label), LabelNumbers),
    Heads = [word(0, 0, root, [])|Words],
    length(Heads, Vertices),
    maplist(word_domain(matching(Grammar, LabelNumbers, Vertices), Heads), Weighted, Domains).

%!  sentence_domains(+Words, -Domains) is det.
%   What the D-rules and the one-word constraints allow.
sentence_domains(Weighted, Domains) :-
    licensed_domains(Weighted, Licensed),
    grammar(Grammar),
    maplist(convlist(constrained(Grammar)), Licensed, Domains).

constrained(Grammar, choice(Id, Arc, Weight0), choice(Id, Arc, Weight)) :-
    findall(Penalty, Grammar:violation(_, Penalty, Arc), Penalties),
    total_penalty(Penalties, Total),
    Weight is Weight0 - Total.

numbered_words([], _, _, []).
numbered_words([Readings|Rest], Position, Vertex0, [Words|Others]) :-
    foldl(numbered_word(Position), Readings, Words, Vertex0, Vertex),
    Next is Position + 1,
    numbered_words(Rest, Next, Vertex, Others).

numbered_word(Position, reading(Category, Features, Weight), word(Vertex, Position, Category, Features)-Weight,
              Vertex, Next) :-
    Next is Vertex + 1.

% Folds rather than findall/3, which would copy both words into every choice.
word_domain(Matching, Heads, Readings, Domain) :-
    foldl(reading_choices(Matching, Heads), Readings, Domain, []).

reading_choices(Matching, Heads, Reading, Choices, Rest) :-
    foldl(head_choices(Matching, Reading), Heads, Choices, Rest).

head_choices(Matching, Dep-OwnWeight, Head, Choices, Rest) :-
    Matching = matching(Grammar, _, _),
    findall(Label-Weight, ( side(Head, Dep, Side), Grammar:drule(Head, Dep, Label, Side, Weight) ), Licences),
    label_choices(Licences, Matching, Dep-OwnWeight, Head, Choices, Rest).

side(Head, Dep, Side) :-
    position(Head, There),
    position(Dep, Here),
    (   Here < There
    ->  Side = left
    ;   Here > There,
        Side = right
    ).

label_choices([], _, _, _, Choices, Choices).
label_choices([Label-Weight0|Licences0], Matching, Dep-OwnWeight, Head, [choice(Id, Arc, Weight)|More], Rest) :-
    heaviest(Licences0, Label, Weight0, Weight1, Licences),
    Weight is Weight1 + OwnWeight,
    Arc = arc(Dep, Head, Label),
    arc_id(Matching, Arc, Id),
    label_choices(Licences, Matching, Dep-OwnWeight, Head, More, Rest).

% Where several rules license one arc, the highest weight counts.
heaviest([], _, Weight, Weight, []).
heaviest([Other-OtherWeight|Licences], Label, Weight0, Weight, Others) :-
    (   Other == Label
    ->  Weight1 is max(Weight0, OtherWeight),
        heaviest(Licences, Label, Weight1, Weight, Others)
    ;   Others = [Other-OtherWeight|More],
        heaviest(Licences, Label, Weight0, Weight, More)
    ).

% One integer says everything about an arc, so an analysis travels as a short list of them.
arc_id(matching(_, LabelNumbers, Vertices), arc(Dep, Head, Label), Id) :-
    memberchk(Label-Number, LabelNumbers),
    word_vertex(Dep, Vertex),
    word_vertex(Head, HeadVertex),
    Id is (Number * Vertices + Vertex) * Vertices + HeadVertex.

%!  slots(+Word, -Slots) is det.
%   The valency of Word, as slot(Labels, Least, Most). Labels is a list or `any`; Most may be `inf`.
slots(Word, Slots) :-
    findall(Slot, slot(Word, Slot), Found),
    sort(Found, Slots).

slot(Word, slot(any, 1, 1)) :-
    root(Word),
    setting(roots, one).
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
%   What two arcs cost together, in both orders. Fails if they break a hard constraint.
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
