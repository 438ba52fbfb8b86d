:- module(ddep_guards, [vet_program/1, install_program/1, guarded/3, restore_program/0, check_no_refusal/0]).
:- use_module(library(sandbox)).
:- use_module(reading).
:- use_module(steps).
:- use_module(reach).

/** <module> The program made ready to run, in the module `program`

Each goal is shown to library(sandbox) while the program's own predicates are still empty, so that it is judged by
itself. One that does not pass, such as call(G), is wrapped in checked/2, which asks again when its arguments are known.
*/

:- dynamic
    installed/1,                                % a clause as it runs
    verdict/2,                                  % the hash of a goal, and passed or refused(Why)
    trusted/0,
    refusal/1.

:- public checked/2.

%!  vet_program(+Trust) is det.
%   Throws a fault if the start symbol reaches a goal that the sandbox forbids whatever its arguments. Nothing is run.
vet_program(Trust) :-
    (   Trust == true -> assertz(trusted) ; true ),
    set_module(program:base(system)),
    forall(distinct(Predicate, own(Predicate)), declare(Predicate)),
    forall(declared(library(Module)), import_library(Module)),
    forall(( reached_clause(_, Body, Place) ; preparation(Body, Place) ), refuse_if_unsafe(Body, Place)).

%!  install_program(+Bytes) is det.
%   Adds the clauses of a vetted program. With whatever it asserts, they may take Bytes of memory.
install_program(Bytes) :-
    set_module(program:program_space(Bytes)),
    forall(( program_clause(Head, Body, Place, _), guarded(Body, Place, Guarded) ),
           assertz(installed((Head :- Guarded)))),
    forall(declared(table(_, Spec)), install_table(Spec)),
    fill_program.

own(Predicate) :-
    (   program_clause(Head, _, _, _),
        indicator(Head, Predicate)
    ;   declared(dynamic(Predicate)),
        \+ current_predicate(system:Predicate)
    ).

declare(Predicate) :-
    indicator(Head, Predicate),
    (   current_predicate(system:Predicate) -> redefine_system_predicate(program:Head) ; true ),
    dynamic(program:Predicate).

import_library(Module) :-
    module_property(Module, exports(Exports)),
    forall(( member(Predicate, Exports), \+ defined(Predicate) ), program:import(Module:Predicate)).

% A table's modes may name a predicate to call, so it must be one of the program's.
install_table(Spec) :-
    (   ( trusted ; Spec = _/_ ; forall(arg(_, Spec, Mode), is_safe_mode(Mode)) )
    ->  table(program:Spec)
    ;   term_text(Spec, Text),
        throw(fault(unsafe(Text), none))
    ).

is_safe_mode(Mode) :-
    (   \+ compound(Mode)
    ->  true
    ;   arg(1, Mode, Predicate),
        ground(Predicate),
        Predicate = _/_,
        defined(Predicate)
    ).

fill_program :-
    forall(installed(Clause), assertz(program:Clause)),
    forall(preparation(Goal, Place), ignore(( trusted -> program:Goal ; guarded(Goal, Place, Safe), program:Safe ))).

%!  restore_program is det.
%   Undoes what earlier sentences have asserted, so that each is parsed as if the program had just been loaded.
restore_program :-
    abolish_all_tables,
    retractall(refusal(_)),
    (   reached(Predicate),
        ( Predicate == call/0 ; changes_state(Predicate) )
    ->  forall(( current_predicate(_, program:Head),
                 \+ predicate_property(program:Head, imported_from(_)),
                 predicate_property(program:Head, dynamic),
                 \+ ( functor(Head, Name, _), sub_atom(Name, 0, _, _, $) )
               ),
               retractall(program:Head)),
        reset_gensym,
        fill_program
    ;   true
    ).

refuse_if_unsafe(Body, Place) :-
    forall(( \+ trusted, step(Body, Goal), judged(Goal, refused(unsafe(Text))) ), throw(fault(unsafe(Text), Place))).

%!  guarded(+Body, +Place, -Guarded) is det.
guarded(Body, Place, Guarded) :-
    (   control(Body, Name, [First, Second])
    ->  guarded(First, Place, GuardedFirst),
        guarded(Second, Place, GuardedSecond),
        Guarded =.. [Name, GuardedFirst, GuardedSecond]
    ;   ( trusted ; judged(Body, passed) )
    ->  Guarded = Body
    ;   Guarded = ddep_guards:checked(Place, Body)
    ).

judged(Goal, Verdict) :-
    (   callable(Goal),
        indicator(Goal, Predicate),
        ( memberchk(Predicate, [true/0, (=)/2, !/0]) ; Predicate \= (:)/2, defined(Predicate) )
    ->  Verdict = passed
    ;   variant_sha1(Goal, Hash),
        (   verdict(Hash, Known) -> true ; sandbox_verdict(Goal, Known), assertz(verdict(Hash, Known)) ),
        Verdict = Known
    ).

sandbox_verdict(Goal, Verdict) :-
    copy_term(Goal, Copy, _),
    (   ( leaves_module(Copy) ; asserts_rule(Copy) )
    ->  term_text(Copy, Text),
        Verdict = refused(unsafe(Text))
    ;   catch(( safe_goal(program:Copy), Verdict = passed ), error(Error, _), objection(Error, Copy, Verdict))
    ).

% The sandbox lets `Module:assertz(Fact)` pass, which would reach the state of these very modules.
leaves_module(Goal) :-
    sub_term(Part, Goal),
    subsumes_term(_:_, Part),
    Part = Module:Inner,
    atom(Module),
    current_module(Module),
    \+ ( module_property(Module, class(library)),
         callable(Inner),
         indicator(Inner, Predicate),
         module_property(Module, exports(Exports)),
         memberchk(Predicate, Exports)
       ).

% Nor does it know that these are rules, whose bodies it has never seen.
asserts_rule(Goal) :-
    sub_term(Part, Goal),
    compound(Part),
    compound_name_arguments(Part, Name, [Clause]),
    memberchk(Name, [assert, asserta, assertz]),
    compound(Clause),
    compound_name_arity(Clause, Neck, 2),
    memberchk(Neck, [=>, ?=>]).

objection(Error, Goal, refused(Why)) :-
    (   Error = existence_error(procedure, Missing)
    ->  strip_module(Missing, _, Head),
        indicator(Head, Predicate),
        Why = missing(Predicate)
    ;   term_text(Goal, Text),
        (   Error = permission_error(_, _, _) -> Why = unsafe(Text) ; Why = unknown(Text) )
    ).

%!  checked(+Place, +Goal) is nondet.
checked(Place, Goal) :-
    sandbox_verdict(Goal, Verdict),
    (   Verdict == passed
    ->  call(program:Goal)
    ;   Verdict = refused(missing(Predicate)),
        indicator(Goal, Predicate)
    ->  throw(error(existence_error(procedure, Predicate), Place))
    ;   opened(Goal, Place, Opened)
    ->  call(program:Opened)
    ;   Verdict = refused(Why),
        assertz(refusal(fault(Why, Place))),
        throw(fault(Why, Place))
    ).

% A goal such as findall(X, (pick(G), G), Xs) cannot be judged whole, so the goal inside it is checked in its turn.
opened(Goal, Place, Opened) :-
    nonvar(Goal),
    member(Goal-Inner-Opened-Guarded,
           [ call(G)-G-call(H)-H, (\+ G)-G-(\+ H)-H, once(G)-G-once(H)-H, findall(T, G, L)-G-findall(T, H, L)-H ]),
    !,
    nonvar(Inner),
    checked_parts(Inner, Place, Guarded).

checked_parts(Body, Place, Checked) :-
    (   control(Body, Name, [First, Second])
    ->  checked_parts(First, Place, CheckedFirst),
        checked_parts(Second, Place, CheckedSecond),
        Checked =.. [Name, CheckedFirst, CheckedSecond]
    ;   Body == !
    ->  Checked = !
    ;   Checked = ddep_guards:checked(Place, Body)
    ).

%!  check_no_refusal is det.
%   A program that catches every exception must not turn a refusal into a different answer.
check_no_refusal :-
    forall(refusal(Fault), throw(Fault)).

:- multifile sandbox:safe_primitive/1.

sandbox:safe_primitive(ddep_guards:checked(_, _)).
% These write to the current output, which leads nowhere.
sandbox:safe_primitive(system:write(_)).
sandbox:safe_primitive(system:writeq(_)).
sandbox:safe_primitive(system:write_canonical(_)).
sandbox:safe_primitive(system:print(_)).
sandbox:safe_primitive(system:nl).
sandbox:safe_primitive(system:flush_output).
sandbox:safe_primitive(system:tab(_)).
sandbox:safe_primitive(system:put_char(_)).
