find_package(Boost 1.74 CONFIG REQUIRED)

kinelab_library(kinelab_physics FOLDERS closed_form
  PUBLIC Eigen3::Eigen absl::inlined_vector
  PRIVATE Boost::headers)
