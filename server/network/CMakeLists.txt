kinelab_library(kinelab_network PUBLIC kinelab_formats PRIVATE absl::cleanup absl::strings)
