:- module(ddep_meanings, [evaluated/2]).

/** <module> Values that are computed from others: logic is reduced, and tuples and sets are joined

'$tuple'(Items) and '$set'(Items) are finished. '$concat'(Items) and '$union'(Items) wait for a variable.

Logic is '$logic'(Shape, Values). In a Shape, bind(Kind, Body) is a lambda or a quantifier, and bound(N) the variable
of the binder that has N others between (de Bruijn 1972). hole(N, Stem) stands for the Nth of the Values, from 0, and
const(Name) is a constant. Every other term in it is an application or a connective.
*/

%!  evaluated(+Term, -Value) is det.
%   Value is Term with everything in it worked out, as far as its variables are bound.
evaluated(Term, Value) :-
    (   compound(Term)
    ->  with_parts(evaluated, Term, Inner),
        (   computed(Inner, Computed)
        ->  Value = Computed
        ;   Value = Inner
        )
    ;   Value = Term
    ).

with_parts(Goal, Term, Changed) :-
    compound_name_arguments(Term, Name, Parts),
    maplist(Goal, Parts, ChangedParts),
    compound_name_arguments(Changed, Name, ChangedParts).

computed('$logic'(Shape, Values), '$logic'(Numbered, Holes)) :-
    ground(Shape),
    is_list(Values),
    holes_filled(Values, Shape, Filled),
    call_with_inference_limit(beta_reduced(Filled, Reduced), 10_000_000, Outcome),
    (   Outcome == inference_limit_exceeded
    ->  throw(ddep(nesting))
    ;   term_variables(Reduced, Holes)
    ),
    copy_term(Holes-Reduced, Numbers-Numbered),
    foldl(hole_number, Numbers, 0, _).
computed(Term, Value) :-
    compound_name_arguments(Term, Name, [Items]),
    member(Finished-Waiting, ['$tuple'-'$concat', '$set'-'$union']),
    is_list(Items),
    (   Name == Finished
    ->  collected(Finished, Waiting, Items, Value)
    ;   Name == Waiting,
        joined_items(Finished, Waiting, Items, Value)
    ).

hole_number(Number, Number, Next) :-
    Next is Number + 1.

joined_items(Finished, Waiting, Items, Value) :-
    foldl(spliced(Waiting), Items, Flat, []),
    (   maplist(nonvar, Flat)
    ->  foldl(spliced(Finished), Flat, All, []),
        collected(Finished, Waiting, All, Value)
    ;   Flat = [Only]
    ->  Value = Only
    ;   Value =.. [Waiting, Flat]
    ).

spliced(Name, Item, Items, Rest) :-
    (   compound(Item),
        compound_name_arguments(Item, Name, [Own]),
        is_list(Own)
    ->  append(Own, Rest, Items)
    ;   Items = [Item|Rest]
    ).

% A collection is compared whole. So one with a variable in it is wrapped, and unifies with no finished one.
collected(Finished, Waiting, Items, Value) :-
    (   Finished == '$tuple'
    ->  Kept = Items
    ;   ground(Items)
    ->  sort(Items, Kept)
    ;   list_to_set(Items, Kept)
    ),
    Whole =.. [Finished, Kept],
    (   ground(Items)
    ->  Value = Whole
    ;   Value =.. [Waiting, [Whole]]
    ).

% Fails on a discourse representation structure, which is only text here, and on a value that is not logic.
holes_filled(Values, Shape, Filled) :-
    (   Shape = hole(Number, Stem)
    ->  nth0(Number, Values, Value),
        hole_filler(Value, Stem, Filled)
    ;   compound(Shape)
    ->  Shape \= drs(_),
        with_parts(holes_filled(Values), Shape, Filled)
    ;   Filled = Shape
    ).

hole_filler(Value, Stem, Filler) :-
    (   var(Value)
    ->  Filler = hole(Value, Stem)
    ;   atomic(Value)
    ->  atom_string(Value, Text),
        atom_string(Name, Text),
        Filler = const(Name)
    ;   Value = '$logic'(Shape, Values),
        holes_filled(Values, Shape, Filler)
    ).

beta_reduced(Shape, Reduced) :-
    (   compound(Shape)
    ->  with_parts(beta_reduced, Shape, Inner),
        (   Inner = application(bind(lambda, Body), Argument)
        ->  with_bound(argument_for(Argument), 0, Body, Applied),
            beta_reduced(Applied, Reduced)
        ;   Reduced = Inner
        )
    ;   Reduced = Shape
    ).

% Changes each variable of Shape that is bound outside it, by call(Change, Depth, Number, New).
with_bound(Change, Depth, Shape, Changed) :-
    (   \+ compound(Shape)
    ->  Changed = Shape
    ;   Shape = bound(Number),
        Number >= Depth
    ->  call(Change, Depth, Number, Changed)
    ;   Shape = bind(_, _)
    ->  Deeper is Depth + 1,
        with_parts(with_bound(Change, Deeper), Shape, Changed)
    ;   with_parts(with_bound(Change, Depth), Shape, Changed)
    ).

argument_for(Argument, Depth, Number, Shape) :-
    (   Number =:= Depth
    ->  with_bound(moved_by(Depth), 0, Argument, Shape)
    ;   moved_by(-1, Depth, Number, Shape)
    ).

moved_by(Binders, _, Number, bound(Moved)) :-
    Moved is Number + Binders.
