kinelab_library(kinelab_people PUBLIC kinelab_formats kinelab_limits PRIVATE kinelab_wire absl::strings)
