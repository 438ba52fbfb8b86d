"""`ddep compare --with`: a student's Prolog parser marked against the grammar."""
