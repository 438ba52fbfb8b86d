"""Why a sentence does or does not parse, in the terms of its grammar."""
