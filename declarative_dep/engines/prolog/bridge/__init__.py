"""The link to SWI-Prolog inside this process. No other package imports pyswip."""
