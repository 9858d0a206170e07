# gRPC itself, and what both the server's transport and the client library need in order to use it.
if(KINELAB_GRPC_FROM_PACKAGE)
  find_package(gRPC CONFIG REQUIRED)
  set(grpc_libraries gRPC::grpc++ absl::log_globals absl::log_initialize absl::log_sink_registry)
else()
  # By name, because Debian's CMake and pkg-config files for gRPC take seconds to read.
  foreach(name grpc++ grpc gpr)
    find_library(KINELAB_LIB_${name} ${name} REQUIRED)
    list(APPEND grpc_libraries ${KINELAB_LIB_${name}})
  endforeach()
endif()

kinelab_library(kinelab_grpc
  PUBLIC kinelab_wire ${grpc_libraries} absl::synchronization Threads::Threads)
