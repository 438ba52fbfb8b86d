% One sentence and its graph, to save typing them for nivre.pl, guided_nivre.pl and the feature extractors.

sentence([ w([id=0, form=root, postag='ROOT']),
           w([id=1, form=the, postag='DT']),
           w([id=2, form=waiter, postag='NN']),
           w([id=3, form=brought, postag='VBD']),
           w([id=4, form=the, postag='DT']),
           w([id=5, form=meal, postag='NN'])
         ]).

graph([ w([id=1, form=the, head=2, deprel=det]),
        w([id=2, form=waiter, head=3, deprel=sub]),
        w([id=3, form=brought, head=0, deprel=root]),
        w([id=4, form=the, head=5, deprel=det]),
        w([id=5, form=meal, head=3, deprel=obj])
      ]).
