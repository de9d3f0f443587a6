"""Internal: the verbs that `tccert` exports. Each checks its arguments and calls the engines."""
