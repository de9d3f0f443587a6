"""Internal: potentials for games of every size."""
