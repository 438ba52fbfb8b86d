:- module(ddep_tokens,
          [set_tokens/1, token/3, word_count/1, start_category/1, may_start/2, word_at/2, reading_symbol/2]).
:- use_module(features).
:- use_module(prefixes).
:- set_prolog_flag(optimise, true).

/** <module> The words of the sentence, and what can begin at each

Position 0 lies before the first word.
*/

%!  token(?Position, ?Label, -Take) is nondet.
%   The word after Position has Label. There is one token for the word itself, and one for each of its readings. The
%   Take of a reading holds a negative number, which tells it apart from a production. If some terminal is a variable
%   or a term, the word has one more token for that.
%!  may_start(+Position, ?Symbol) is nondet.
%   If features are ignored, Symbol can be empty or can begin with the word after Position.
:- thread_local token/3, reading_key/2, may_start/2, word_count/1, word_after/2.

:- table begins/2, nullable/1.

%!  set_tokens(+Readings) is det.
%   Readings has for each word a list of reading(Category, Features, Weight).
set_tokens(Readings) :-
    length(Readings, Count),
    assertz(word_count(Count)),
    forall(nth0(Position, Readings, [reading(_, Features, _)|_]),
           ( memberchk(form=Form, Features),
             atom_string(Form, Word),
             add_word(Position, Word)
           )),
    findall(Position-Reading, ( nth0(Position, Readings, Options), member(Reading, Options) ), Placed),
    forall(( nth1(Nth, Placed, Position-reading(Category, Features, Weight)), Category \== [] ),
           ( Number is -Nth, add_token(Position, Category:Features, take(Number, Weight)) )),
    with_mutex(ddep_tokens, ensure_corners),
    forall(( between(0, Count, Position), begins(Position, Symbol) ), assertz(may_start(Position, Symbol))).

add_word(Position, Word) :-
    assertz(word_after(Position, Word)),
    nb_getval(ddep_grammar, Grammar),
    forall(Word \== "", add_token(Position, Word, none)),
    forall(( Word \== "", Grammar:word_values(_) ),
           ( symbol_label(""-word(Word), Label), assertz(token(Position, Label, none)) )).

% A reading becomes a term and a label only once. The grammar's module keeps them for later sentences.
add_token(Position, Written, Take) :-
    nb_getval(ddep_grammar, Grammar),
    variant_sha1(Written, Key),
    (   Grammar:read_as(Key, Label, _)
    ->  true
    ;   grammar_names(Names),
        symbol_term(Names, Written, Symbol),
        in_chart(Symbol, Kept),
        symbol_label(Kept, Label),
        assertz(Grammar:read_as(Key, Label, Symbol))
    ),
    forall(Take = take(Number, _), assertz(reading_key(Number, Key))),
    assertz(token(Position, Label, Take)).

%!  reading_symbol(+Number, ?Symbol) is semidet.
%   The reading with all its features, even those that its label leaves out.
reading_symbol(Number, Symbol) :-
    reading_key(Number, Key),
    nb_getval(ddep_grammar, Grammar),
    once(Grammar:read_as(Key, _, Symbol)).

%!  word_at(+Position, ?Terminal) is semidet.
%   Unifies Terminal with the word after Position.
word_at(Position, Terminal) :-
    word_after(Position, Word),
    word_symbol(Word, Terminal).

%!  start_category(-Category) is det.
start_category(Category) :-
    nb_getval(ddep_grammar, Grammar),
    once(Grammar:start_symbol(Written)),
    symbol_term(names([], []), Written, Category-_).

begins(Position, Symbol) :-
    token(Position, Symbol-_, _).
begins(_, Symbol) :-
    nb_getval(ddep_grammar, Grammar),
    Grammar:corner([], Symbol).
begins(Position, Parent) :-
    begins(Position, Child),
    nb_getval(ddep_grammar, Grammar),
    Grammar:corner(Child, Parent).

% Stores the left-corner relation. corner(Child, Parent) says that some production of Parent begins with Child,
% perhaps after symbols that can be empty. Child is [] if the whole production can be empty.
ensure_corners :-
    nb_getval(ddep_grammar, Grammar),
    dynamic(Grammar:corner/2),
    (   Grammar:corner(_, _)
    ->  true
    ;   findall(corner(Child, Parent), ( skeleton(_, Parent, Children), first_child(Children, Child) ), All),
        sort(All, Corners),
        sig_atomic(forall(member(Corner, Corners), assertz(Grammar:Corner)))
    ).

first_child([], []).
first_child([Symbol|Rest], Child) :-
    (   Child = Symbol
    ;   nullable(Symbol),
        first_child(Rest, Child)
    ).

nullable(Category) :-
    nb_getval(ddep_grammar, Grammar),
    \+ \+ Grammar:production(_, _, [], _),
    skeleton(_, Category, Children),
    maplist(nullable, Children).
