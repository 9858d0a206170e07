find_package(Boost 1.74 CONFIG REQUIRED)
kinelab_library(kinelab_notebook PUBLIC kinelab_scene absl::function_ref PRIVATE Boost::headers)
