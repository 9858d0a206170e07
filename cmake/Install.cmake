# What `cmake --install` puts under its prefix: the programs, the manual, and the libraries that
# find_package(Kinelab) offers. The target `installed_files` builds just that.
include(CMakePackageConfigHelpers)
include(GNUInstallDirs)

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME main)
set(header_dir ${CMAKE_INSTALL_INCLUDEDIR}/kinelab)
set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/Kinelab)
set(doc_dir ${CMAKE_INSTALL_DATAROOTDIR}/doc/kinelab)

set(programs kinelab)
if(TARGET kinelab-openxr)
  list(APPEND programs kinelab-openxr)
endif()
install(TARGETS ${programs})

# The three that are offered, and every library of ours that they link.
set(libraries)
set(unvisited kinelab_body kinelab_client kinelab_formats)
while(unvisited)
  list(POP_FRONT unvisited library)
  list(APPEND libraries ${library})
  get_target_property(linked ${library} INTERFACE_LINK_LIBRARIES)
  string(REGEX MATCHALL "kinelab_[a-z_]+" linked "${linked}")
  list(APPEND unvisited ${linked})
  list(REMOVE_ITEM unvisited ${libraries})
  string(REPLACE "kinelab_" "" name ${library})
  set_target_properties(${library} PROPERTIES EXPORT_NAME ${name})
  target_compile_features(${library} INTERFACE $<INSTALL_INTERFACE:cxx_std_20>)
endwhile()
set_target_properties(kinelab_body PROPERTIES EXPORT_NAME solver)
add_custom_target(installed_files DEPENDS ${programs} kinelab_body kinelab_client kinelab_formats)

install(TARGETS ${libraries} EXPORT KinelabTargets INCLUDES DESTINATION ${header_dir})
install(EXPORT KinelabTargets NAMESPACE Kinelab:: DESTINATION ${config_dir})
write_basic_package_version_file(KinelabConfigVersion.cmake COMPATIBILITY AnyNewerVersion)
install(FILES cmake/KinelabConfig.cmake ${PROJECT_BINARY_DIR}/KinelabConfigVersion.cmake
        DESTINATION ${config_dir})
install(DIRECTORY common DESTINATION ${header_dir} FILES_MATCHING PATTERN "*.h")
# A program that was written against an earlier release finds these where they were then.
foreach(header grpc/flush_forecast.h grpc/grpc_support.h grpc/library_errors.h
               tls/certificate_chain.h tls/openssl_ptr.h)
  cmake_path(GET header FILENAME name)
  file(CONFIGURE OUTPUT forwarding/${name}
       CONTENT "#pragma once\n\n#include \"common/${header}\"\n")
  install(FILES ${PROJECT_BINARY_DIR}/forwarding/${name} DESTINATION ${header_dir}/common/client)
endforeach()
install(DIRECTORY server/body DESTINATION ${header_dir}/server FILES_MATCHING PATTERN "*.h")
install(DIRECTORY ${PROJECT_BINARY_DIR}/proto/kinelab proto/kinelab DESTINATION ${header_dir}
        FILES_MATCHING PATTERN "*.pb.h" PATTERN "*.proto")

install(DIRECTORY docs/ DESTINATION ${doc_dir})
install(CODE "execute_process(COMMAND_ERROR_IS_FATAL ANY COMMAND \"${CMAKE_COMMAND}\"
  \"-DSOURCE_DIR=${PROJECT_SOURCE_DIR}\" \"-DOUTPUT=${PROJECT_BINARY_DIR}/copyright\"
  -P \"${PROJECT_SOURCE_DIR}/cmake/Copyright.cmake\")")
install(FILES ${PROJECT_BINARY_DIR}/copyright DESTINATION ${doc_dir})
# The examples. They are named one by one, because an admin keeps keys in deploy/secrets.
install(DIRECTORY deploy/docker deploy/grafana deploy/haproxy deploy/kubernetes deploy/prometheus
        DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/kinelab)
install(FILES deploy/kustomization.yaml DESTINATION ${CMAKE_INSTALL_DATAROOTDIR}/kinelab)
