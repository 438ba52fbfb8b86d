"""The grammar writer's tools."""
