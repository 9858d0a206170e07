find_package(tomlplusplus CONFIG REQUIRED)

kinelab_library(kinelab_room
  PUBLIC kinelab_body kinelab_formats kinelab_lab kinelab_people kinelab_study kinelab_wire
  PRIVATE kinelab_sound tomlplusplus::tomlplusplus)
