"""What every other package needs: errors, limits, files, the bundled data, and numbers as they are shown."""
