:- module(ddep_tree_arcs,
          [set_words/1, vertex/3, marked_head/2, head_child/3, label/2, may_inherit/2, tree_arcs/3]).
:- use_module(features).
:- use_module(prefixes).
:- use_module(tokens).
:- use_module('../dependency/words').

/** <module> The words of a phrase tree, and the arcs that follow from its heads

Words and arcs are written as in dependency/words.pl, so that the same compiled conditions apply to them.
*/

%!  vertex(?Name, ?Position, -Word) is nondet.
%   Name is the negative number of a reading, or the Position of a word that is written into a longer rule.
:- thread_local vertex/3.
:- thread_local reading/4.                      % Number, Position, Category, Features

%!  set_words(+Readings) is det.
set_words(Readings) :-
    findall(At-Reading, ( nth1(At, Readings, Options), member(Reading, Options) ), Placed),
    forall(nth1(Nth, Placed, At-reading(Category, Features, _)),
           ( Number is -Nth, assertz(reading(Number, At, Category, Features)) )),
    forall(nth1(At, Readings, _), add_vertex(At, At, [], [])),
    forall(reading(Number, At, Category, Features), add_vertex(Number, At, Category, Features)),
    findall([Word-0.0], vertex(_, _, Word), Words),
    set_sentence(Words).

add_vertex(Name, At, Category, Features) :-
    word_term(Name, At, Category, Features, Word),
    assertz(vertex(Name, At, Word)).

% A query sees the features whose values are text. The columns, such as `form`, are those of the chosen reading.
word_term(Name, At, Category, Features, word(Name, At, Category, Seen)) :-
    word_columns(Name, At, Given),
    findall(Feature=Value,
            (   (   member(Feature=Value, Given), column(Feature)
                ;   member(Feature=Value, Features), \+ column(Feature)
                ),
                atom(Value)
            ),
            Seen).

% A word with no chosen reading has the lemma of all its readings or, if they differ, its form.
word_columns(Name, At, Columns) :-
    (   reading(Name, At, _, Columns)
    ->  true
    ;   once(reading(_, At, _, First)),
        selectchk(lemma=Lemma, First, Others),
        (   forall(reading(_, At, _, Own), memberchk(lemma=Lemma, Own))
        ->  Columns = First
        ;   memberchk(form=Form, First),
            once(( memberchk(written(form)=Written, First) ; Written = Form )),
            delete(Others, written(lemma)=_, Kept),
            Columns = [lemma=Form, written(lemma)=Written|Kept]
        )
    ).

column(Name) :-
    memberchk(Name, [form, lemma, upos, xpos, written(_)]).

%!  may_inherit(?Position, +Name) is nondet.
%   The rest of a tree could give the word at Position a value for this feature.
may_inherit(Position, Name) :-
    \+ column(Name),
    reading(_, Position, Category, Features),
    (   memberchk(Name=Value, Features)
    ->  \+ atom(Value)
    ;   nb_getval(ddep_grammar, Grammar),
        (   Grammar:start_symbol(Category:Asked)
        ;   Grammar:production(_, _, Children, _),
            member(Category:Asked, Children)
        ),
        memberchk(Name=_, Asked)
    ).

%!  marked_head(+Production, -Child) is semidet.
marked_head(Production, Child) :-
    nb_getval(ddep_grammar, Grammar),
    Grammar:production_head(Production, Child).

%!  head_child(+Production, +Solid, -Child) is semidet.
%   Solid lists the children that are not empty, numbered from 0. Child is the marked one, or else the first of them.
head_child(Production, Solid, Child) :-
    (   marked_head(Production, Marked),
        memberchk(Marked, Solid)
    ->  Child = Marked
    ;   Solid = [Child|_]
    ).

%!  tree_arcs(+Numbers, +Needs, -Arcs) is det.
%   Arcs has arc(Word, Head, Label) for each word of a derivation, in order. Unless `heads` is among Needs, a phrase
%   with no marked head is headed by its first child. Otherwise it throws headless(Production).
tree_arcs(Numbers, Needs, Arcs) :-
    phrase(subtree(Needs, Top, _-word(0, 0, root, [])-root, Numbers-1, []-_), Leaves),
    as_start(Top),
    maplist(resolved_arc, Leaves, Arcs).

% Lists leaf(Name, Features, Arc) for each word, and unifies the features of the whole tree. Word-Head-Label is the
% arc of the subtree's head word, with `empty` for Word if it has none. The last two arguments are the numbers and
% the position of the next word, before and after the subtree.
subtree(_, Word-Term, Own-Head-Label, Numbers-At, Numbers-Next) -->
    { string(Word) },
    !,
    { succ(Before, At), word_at(Before, Word-Term), Next is At + 1 },
    [leaf(At, [], arc(Own, Head, Label))].
subtree(_, Category-Term, Own-Head-Label, [Number|Numbers]-At, Numbers-Next) -->
    { reading(Number, At, Category, Features) },
    !,
    { Next is At + 1,
      grammar_names(Names),
      (   has_rival(Number)
      ->  copy_term(Features, Shown),
          symbol_term(Names, Category:Features, Category-Term)
      ;   symbol_term(Names, Category:Features, Category-Term),
          Names = names(Outer, _),
          Term =.. [_|Values],
          maplist(named, Outer, Values, Asked),
          append(Asked, Features, Shown)
      )
    },
    [leaf(Number, Shown, arc(Own, Head, Label))].
subtree(Needs, Category-Term, Own-Head-Label, [Number|Numbers]-At, After) -->
    { once(instance(Number, Parent, Children, _)), Parent = Category-Term },
    subtrees(Children, Needs, Arcs, Numbers-At, After),
    { findall(Index, ( nth0(Index, Arcs, Word-_-_), Word \== empty ), Solid),
      (   Solid = [_, _|_], memberchk(heads, Needs), \+ marked_head(Number, _)
      ->  throw(headless(Number))
      ;   head_child(Number, Solid, Child)
      ->  nth0(Child, Arcs, Own-Head-Label, Dependents),
          nth0(Child, Children, _, Symbols),
          maplist(attached(Own), Symbols, Dependents)
      ;   Own = empty
      )
    }.

subtrees([], _, [], Here, Here) -->
    [].
subtrees([Child|Children], Needs, [Arc|Arcs], Before, After) -->
    subtree(Needs, Child, Arc, Before, Between),
    subtrees(Children, Needs, Arcs, Between, After).

named(Name, Value, Name=Value).

attached(Head, Symbol-_, _-Head-Label) :-
    label(Symbol, Label).

%!  label(+Symbol, -Label) is det.
%   Label is that of the arc to a child which is not the head child.
label(Symbol, Label) :-
    (   string(Symbol)
    ->  Label = dep
    ;   Label = Symbol
    ).

% A reading that unifies with another of the same word keeps its own features, or the two could not be told apart.
has_rival(Number) :-
    reading(Number, At, Category, Features),
    reading(Other, At, Category, Others),
    Other \== Number,
    findall(Name,
            ( member(Own, [Features, Others]), sub_term(Part, Own), nonvar(Part), Part = (Name=_), atom(Name) ),
            All),
    sort(All, Names),
    symbol_term(names(Names, Names), Category:Features, Symbol),
    symbol_term(names(Names, Names), Category:Others, Symbol).

resolved_arc(leaf(Name, Features, Arc), Arc) :-
    vertex(Name, At, word(_, _, Category, _)),
    word_term(Name, At, Category, Features, Word),
    arg(1, Arc, Word).
