kinelab_library(kinelab_lab FOLDERS experiments physics
  PUBLIC kinelab_scene absl::function_ref absl::span
  PRIVATE kinelab_formats)

# Each file in experiments/ is an experiment, so adding one changes nothing else.
file(GLOB experiments CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/experiments
     experiments/*.cc)
list(TRANSFORM experiments REPLACE "(.*)\\.cc" "EACH(\\1)")
list(JOIN experiments " " experiments)
file(CONFIGURE OUTPUT experiment_list.h
     CONTENT "#define KINELAB_FOR_EXPERIMENTS(EACH) ${experiments}\n")
target_include_directories(kinelab_lab PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
