find_package(Boost 1.74 CONFIG REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(muparser REQUIRED IMPORTED_TARGET GLOBAL muparser)
find_package(tomlplusplus CONFIG REQUIRED)

kinelab_library(kinelab_lab
  PUBLIC kinelab_notebook kinelab_physics kinelab_scene absl::function_ref absl::span
  FOLDERS experiment_file instruments
  PRIVATE kinelab_formats Boost::headers PkgConfig::muparser tomlplusplus::tomlplusplus)

# The course's experiments are built into the program, in the order in which they are taught.
set(built_in)
foreach(id free_fall projectile newton incline atwood circular orbit energy_track spring collisions
           rolling pendulum hanging_spring string_wave charges magnet)
  set(file ${CMAKE_CURRENT_SOURCE_DIR}/experiments/${id}.toml)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  file(READ ${file} text)
  string(APPEND built_in "{\"${id}\", R\"toml(${text})toml\"},\n")
endforeach()
file(CONFIGURE OUTPUT built_in_experiments.inc CONTENT "@built_in@" @ONLY)
# They are a target of their own, so that a change to one compiles next to nothing.
add_library(kinelab_experiments STATIC experiments/built_in_files.cc)
target_include_directories(kinelab_experiments
  PRIVATE ${PROJECT_SOURCE_DIR} ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(kinelab_lab PRIVATE kinelab_experiments)
