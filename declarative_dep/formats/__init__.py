"""One module for each format in which sentences and analyses are read or written."""
