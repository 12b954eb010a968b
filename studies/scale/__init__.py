"""A laboratory of ten busy years, and how its server answers. docs/scale.md has the method."""
