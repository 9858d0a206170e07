# libkinelab.so for Quest, without the server. Gradle runs this with vcpkg's toolchain. Untried.
cmake_minimum_required(VERSION 3.25)
project(KinelabQuest LANGUAGES C CXX)

# The other folders take their includes from the project's root.
cmake_path(SET PROJECT_SOURCE_DIR NORMALIZE ${CMAKE_CURRENT_SOURCE_DIR}/../..)
include(${PROJECT_SOURCE_DIR}/cmake/Conventions.cmake)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(KINELAB_GRPC_FROM_PACKAGE ON)

foreach(package absl Eigen3 fmt OpenAL OpenXR)
  find_package(${package} CONFIG REQUIRED)
endforeach()
find_package(Threads REQUIRED)
set(KINELAB_OPENAL_LIBRARY OpenAL::OpenAL)
set(KINELAB_OPENXR_LIBRARY OpenXR::openxr_loader)
get_target_property(KINELAB_OPENXR_INCLUDE OpenXR::headers INTERFACE_INCLUDE_DIRECTORIES)

foreach(folder proto common client_openxr)
  add_subdirectory(${PROJECT_SOURCE_DIR}/${folder} ${folder})
endforeach()

set(glue ${ANDROID_NDK}/sources/android/native_app_glue)
add_library(kinelab SHARED android_main.cc ${glue}/android_native_app_glue.c)
target_include_directories(kinelab PRIVATE ${glue})
target_link_libraries(kinelab PRIVATE kinelab_openxr android log)
