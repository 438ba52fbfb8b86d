:- module(ddep_reach,
          [ explore/1, reached/1, reached_clause/3, parses/1, phrase_clause/3, called/2, closure/3, is_known/1,
            child/2, undefined/2, preparation/2, changes_state/1, constant/1
          ]).
:- use_module(reading).
:- use_module(steps).

/** <module> The part of a program that its start symbol can reach
*/

:- dynamic
    reached/1,                                  % a predicate, of the program or not, in the order of discovery
    parses/1,                                   % a predicate of the program that is reached as a phrase
    constant/1.                                 % an atomic term in a clause that is reached

%!  explore(+Start) is det.
explore(Start) :-
    nonterminal(Goal, Start, _, _),
    indicator(Goal, Predicate),
    closure(callee, [Predicate], Reached),
    forall(member(One, Reached), assertz(reached(One))),
    closure(child, [Predicate], Phrases),
    forall(( member(One, Phrases), defined(One) ), assertz(parses(One))),
    findall(Part, ( mentioning(Start, Term), sub_term(Part, Term), atomic(Part) ), Parts),
    sort(Parts, Constants),
    forall(member(Constant, Constants), assertz(constant(Constant))).

% Nobody knows what a goal that is built at run time will look up.
mentioning(Start, Term) :-
    (   Term = Start
    ;   preparation(Term, _)
    ;   reached(call/0)
    ->  program_clause(Head, Body, _, _),
        Term = Head-Body
    ;   reached_clause(Head, Body, _),
        Term = Head-Body
    ).

callee(Predicate, Callee) :-
    indicator(Head, Predicate),
    program_clause(Head, Body, _, _),
    called(Body, Callee).

child(Predicate, Child) :-
    phrase_clause(Predicate, Steps, _),
    step(Steps, phrase(Goal)),
    indicator(Goal, Child).

%!  closure(:Edge, +Roots, -Nodes) is det.
%   Nodes are the Roots and all that call(Edge, From, To) leads to from them, each once.
:- meta_predicate closure(2, +, -).
closure(Edge, Roots, Nodes) :-
    empty_assoc(Seen),
    closure(Roots, Edge, Seen, Nodes).

closure([], _, _, []).
closure([Node|Waiting], Edge, Seen0, Nodes) :-
    (   get_assoc(Node, Seen0, _)
    ->  closure(Waiting, Edge, Seen0, Nodes)
    ;   put_assoc(Node, Seen0, true, Seen),
        Nodes = [Node|Others],
        findall(Next, call(Edge, Node, Next), All, Waiting),
        closure(All, Edge, Seen, Others)
    ).

reached_clause(Head, Body, Place) :-
    reached(Predicate),
    indicator(Head, Predicate),
    program_clause(Head, Body, Place, _).

phrase_clause(Predicate, Steps, Place) :-
    indicator(Head, Predicate),
    program_clause(Head, Body, Place, _),
    clause_steps(Head, Body, Steps).

%!  called(?Body, -Predicate) is nondet.
%   Body calls Predicate, perhaps through findall/3 or the like. A goal that is not known until run time is call/0.
called(Body, Predicate) :-
    (   var(Body)
    ->  Predicate = call/0
    ;   control(Body, _, Parts)
    ->  member(Part, Parts),
        called(Part, Predicate)
    ;   ( Body = _:Goal ; Body = _^Goal )
    ->  called(Goal, Predicate)
    ;   compound(Body),
        compound_name_arguments(Body, >>, [_, Lambda|_])
    ->  called(Lambda, Predicate)
    ;   callable(Body),
        Body \== true,
        indicator(Body, Own),
        (   Predicate = Own
        ;   \+ defined(Own),
            predicate_property(program_syntax:Body, meta_predicate(Modes)),
            arg(Position, Modes, Mode),
            arg(Position, Body, Argument),
            argument_goal(Mode, Argument, Goal),
            called(Goal, Predicate)
        )
    ).

argument_goal(Mode, Argument, Goal) :-
    once(( integer(Mode) ; Mode == (^) ; Mode == (//) )),
    (   ( var(Argument) ; Mode == (^) ; Mode == 0 )
    ->  Goal = Argument
    ;   Mode == (//)
    ->  catch(dcg_translate_rule((any --> Argument), (_ :- Goal)), error(_, _), fail)
    ;   callable(Argument),
        Argument =.. Parts,
        length(More, Mode),
        append(Parts, More, All),
        Goal =.. All
    ).

%!  is_known(+Predicate) is semidet.
is_known(Predicate) :-
    indicator(Head, Predicate),
    once(( defined(Predicate) ; Predicate == call/0 ; predicate_property(program_syntax:Head, visible) )).

%!  undefined(-Predicate, -Place) is nondet.
undefined(Predicate, Place) :-
    reached(Predicate),
    \+ is_known(Predicate),
    once(( reached_clause(_, Body, Place), called(Body, Predicate) )).

%!  preparation(-Goal, -Place) is nondet.
%   A directive that may store something for the grammar to look up, and so cannot be passed over.
preparation(Goal, Place) :-
    once(( reached(Predicate), ( declared(dynamic(Predicate)) ; changes_state(Predicate) ; \+ is_known(Predicate) ) )),
    directive(Directive, Place),
    (   Directive = initialization(Goal) -> true ; Goal = Directive ),
    findall(Root, called(Goal, Root), Roots),
    closure(callee, Roots, Callees),
    once(( member(Callee, Callees), changes_state(Callee) )),
    \+ ( member(Phrase, Callees), parses(Phrase) ),         % that is a test driver
    \+ memberchk(halt/_, Callees).

changes_state(Name/Arity) :-
    memberchk(Name, [ assert, asserta, assertz, retract, retractall, abolish, recorda, recordz, recorded, erase, flag,
                      nb_setval, b_setval, nb_getval, b_getval, setarg, nb_setarg, gensym, random, random_between,
                      random_member ]),
    \+ defined(Name/Arity).
