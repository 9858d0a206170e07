cmake_minimum_required(VERSION 3.25)
project(Kinelab VERSION 0.1.0 LANGUAGES C CXX)

option(KINELAB_TESTS "Build the tests and benchmarks" ON)
option(KINELAB_GRPC_FROM_PACKAGE "Find gRPC by its CMake package, as all but Debian's needs" OFF)
set(KINELAB_SANITIZE "" CACHE STRING "Value for -fsanitize=, such as address,undefined")

include(cmake/Conventions.cmake)

find_package(absl CONFIG REQUIRED)
find_package(Eigen3 3.4 CONFIG REQUIRED)
find_package(fmt CONFIG REQUIRED)
find_package(Threads REQUIRED)

enable_testing()

add_subdirectory(proto)
add_subdirectory(common)
add_subdirectory(client_web)
add_subdirectory(server)
add_subdirectory(client_openxr)

include(cmake/Install.cmake)
include(cmake/Package.cmake)

if(KINELAB_TESTS)
  add_subdirectory(tests)
endif()
if(KINELAB_SANITIZE)
  kinelab_trim_sanitized_build()
endif()
