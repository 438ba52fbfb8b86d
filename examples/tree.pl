% Each phrase builds its own parse tree in its argument.

s(s(NP, VP)) --> np(NP), vp(VP).

np(np(she)) --> [she].
np(np(the, N)) --> [the], n(N).
np(np(the, N, PP)) --> [the], n(N), pp(PP).

vp(vp(stirs, NP)) --> [stirs], np(NP).
vp(vp(stirs, NP, PP)) --> [stirs], np(NP), pp(PP).

pp(pp(with, NP)) --> [with], np(NP).

n(soup) --> [soup].
n(spoon) --> [spoon].
