# Compiler settings, and the function that makes a folder a library.

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

add_compile_options(-Wall -Wextra -Wno-missing-field-initializers -Wno-sign-compare -fno-math-errno)
if(KINELAB_SANITIZE)
  foreach(option -O1 -gline-tables-only -fsanitize=${KINELAB_SANITIZE} -fno-sanitize-recover=all
                 -fno-omit-frame-pointer)
    add_compile_options($<$<NOT:$<BOOL:$<TARGET_PROPERTY:UNSANITIZED>>>:${option}>)
  endforeach()
  add_link_options(-fsanitize=${KINELAB_SANITIZE})
endif()

# Call it once all targets exist. One that is left without the sanitizers has the very flags of the
# usual build, so that ccache already holds it.
function(kinelab_trim_sanitized_build)
  set(unsanitized kinelab_proto kinelab_grpc_services_proto)
  if(KINELAB_SANITIZE STREQUAL thread)
    # These have no threads, and the code that calls them is checked.
    list(APPEND unsanitized kinelab_body kinelab_common kinelab_formats kinelab_lab kinelab_notebook
                            kinelab_physics kinelab_prior kinelab_scene kinelab_sound
                            kinelab_sound_tools kinelab_study)
  endif()
  set_target_properties(${unsanitized} PROPERTIES UNSANITIZED ON)
  # With the sanitizers' checks in them, these take longer to optimise than their tests take to run.
  foreach(target kinelab kinelab_api kinelab_app kinelab_client kinelab_doctor
                 kinelab_grpc_transport kinelab_http kinelab_load kinelab_metrics kinelab_store
                 kinelab_web)
    target_compile_options(${target} PRIVATE -O0)
  endforeach()
endfunction()

# Sets `result` to the .cc files of the calling folder and of the listed subfolders.
function(kinelab_sources result)
  list(TRANSFORM ARGN APPEND "/*.cc" OUTPUT_VARIABLE patterns)
  file(GLOB sources CONFIGURE_DEPENDS "*.cc" ${patterns})
  set(${result} ${sources} PARENT_SCOPE)
endfunction()

# kinelab_library(NAME [FOLDERS subfolder...] [PUBLIC library...] [PRIVATE library...])
function(kinelab_library name)
  cmake_parse_arguments(ARG "" "" "FOLDERS;PUBLIC;PRIVATE" ${ARGN})
  kinelab_sources(sources ${ARG_FOLDERS})
  add_library(${name} STATIC ${sources})
  target_include_directories(${name} PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
  target_link_libraries(${name} PUBLIC ${ARG_PUBLIC} PRIVATE ${ARG_PRIVATE})
endfunction()
