"""What several test files share: brute-force oracles, random grammars and sample inputs."""
