:- module(ddep_arcs,
          [ set_grammar/1, setting/2, sentence_domains/2, slots/2, fills/2,
            has_pair_constraint/1, pair_penalty/3
          ]).
:- use_module(words).
:- set_prolog_flag(optimise, true).

/** <module> What the compiled grammar allows in one sentence

An arc is arc(Dependent, Head, Label). A choice is choice(Id, Arc, Weight), where Weight takes in the
dependent's reading and the penalties of one-word constraints. A word's domain is the list of its choices.
*/

:- thread_local grammar/1.

%!  set_grammar(+Module) is det.
set_grammar(Module) :-
    assertz(grammar(Module)).

%!  setting(?Name, ?Value) is nondet.
setting(Name, Value) :-
    grammar(Grammar),
    Grammar:grammar_setting(Name, Value).

%!  sentence_domains(+Readings, -Domains) is det.
%   Readings has a list of reading(Category, Features, Weight) for each word; Domains, a domain for each.
sentence_domains(Readings, Domains) :-
    numbered_words(Readings, 1, 1, Weighted),
    findall(Word, ( member(Options, Weighted), member(Word-_, Options) ), Words),
    set_sentence(Words),
    grammar(Grammar),
    Grammar:labels(Labels),
    findall(Label-Number, nth0(Number, Labels, Label), LabelNumbers),
    Heads = [word(0, 0, root, [])|Words],
    length(Heads, Nodes),
    maplist(word_domain(matching(Grammar, LabelNumbers, Nodes), Heads), Weighted, Domains).

numbered_words([], _, _, []).
numbered_words([Readings|Rest], Position, Node0, [Words|Others]) :-
    foldl(numbered_word(Position), Readings, Words, Node0, Node),
    Next is Position + 1,
    numbered_words(Rest, Next, Node, Others).

numbered_word(Position, reading(Category, Features, Weight), word(Node, Position, Category, Features)-Weight,
              Node, Next) :-
    Next is Node + 1.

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
label_choices([Label-Weight0|Licences0], Matching, Dep-OwnWeight, Head, Choices, Rest) :-
    heaviest(Licences0, Label, Weight0, Weight1, Licences),
    Matching = matching(Grammar, _, _),
    Arc = arc(Dep, Head, Label),
    findall(Penalty, Grammar:violation(_, Penalty, Arc), Penalties),
    (   total_penalty(Penalties, Total)
    ->  Weight is Weight1 + OwnWeight - Total,
        arc_id(Matching, Arc, Id),
        Choices = [choice(Id, Arc, Weight)|More]
    ;   Choices = More
    ),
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
arc_id(matching(_, LabelNumbers, Nodes), arc(Dep, Head, Label), Id) :-
    memberchk(Label-Number, LabelNumbers),
    word_node(Dep, Node),
    word_node(Head, HeadNode),
    Id is (Number * Nodes + Node) * Nodes + HeadNode.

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
