find_package(tomlplusplus CONFIG REQUIRED)

kinelab_library(kinelab_study FOLDERS station
  PUBLIC kinelab_body kinelab_lab kinelab_scene
  PRIVATE kinelab_formats tomlplusplus::tomlplusplus)
# Its files are many and small, and each would spend its time in the same headers.
set_target_properties(kinelab_study PROPERTIES UNITY_BUILD ON)

# The data files are built into the program. Questionnaires come before the plans that use them.
set(built_in)
foreach(name ssq ipq vimssq embodiment tutorial comparison launching launching_displaced)
  set(file ${CMAKE_CURRENT_SOURCE_DIR}/data/${name}.toml)
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${file})
  file(READ ${file} text)
  string(APPEND built_in "{\"${name}.toml\", R\"toml(${text})toml\"},\n")
endforeach()
file(CONFIGURE OUTPUT built_in_study_files.inc CONTENT "@built_in@" @ONLY)
target_include_directories(kinelab_study PRIVATE ${CMAKE_CURRENT_BINARY_DIR})
