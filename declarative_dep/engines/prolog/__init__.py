"""The Prolog side: the clause compiler and the bridge to SWI-Prolog."""
