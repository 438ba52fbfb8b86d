"""The parser that turns dependency trees into phrase trees."""
