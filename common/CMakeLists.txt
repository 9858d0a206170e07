kinelab_library(kinelab_common FOLDERS filters
                PUBLIC Eigen3::Eigen absl::status absl::statusor fmt::fmt)
add_subdirectory(formats)
add_subdirectory(sound)
add_subdirectory(wire)
add_subdirectory(tls)
add_subdirectory(grpc)
add_subdirectory(client)
