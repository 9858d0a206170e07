cmake_minimum_required(VERSION 3.25)
project(Frozen LANGUAGES CXX)

find_package(Kinelab 0.1 REQUIRED COMPONENTS solver client)

add_executable(program program.cc)
target_link_libraries(program PRIVATE Kinelab::solver Kinelab::client Kinelab::formats)

# The test writes names.cc from cpp_names.txt.
add_library(names OBJECT names.cc)
target_link_libraries(names PRIVATE Kinelab::solver Kinelab::client Kinelab::formats)
