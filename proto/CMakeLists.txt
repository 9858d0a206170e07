# The messages of the contract, included as "kinelab/v1/NAME.pb.h". No gRPC stubs are generated:
# the server and the client library send bytes, so that what is encoded once can be shared.
if(KINELAB_GRPC_FROM_PACKAGE)
  # Only its own package lists the parts of Abseil that a current Protocol Buffers needs.
  find_package(Protobuf CONFIG REQUIRED GLOBAL)
else()
  find_package(Protobuf REQUIRED GLOBAL)
endif()

# kinelab_messages(NAME ROOT PROTO...), with each .proto file relative to ROOT.
function(kinelab_messages name root)
  set(generated)
  foreach(proto ${ARGN})
    cmake_path(REMOVE_EXTENSION proto OUTPUT_VARIABLE stem)
    set(outputs ${CMAKE_CURRENT_BINARY_DIR}/${stem}.pb.cc ${CMAKE_CURRENT_BINARY_DIR}/${stem}.pb.h)
    add_custom_command(
      OUTPUT ${outputs}
      COMMAND protobuf::protoc --proto_path=${root} --cpp_out=${CMAKE_CURRENT_BINARY_DIR} ${proto}
      DEPENDS ${root}/${proto}
      VERBATIM)
    list(APPEND generated ${outputs})
  endforeach()
  add_library(${name} STATIC ${generated})
  target_include_directories(${name} SYSTEM PUBLIC $<BUILD_INTERFACE:${CMAKE_CURRENT_BINARY_DIR}>)
  target_link_libraries(${name} PUBLIC protobuf::libprotobuf)
  # Generated files all use the same names for their static tables.
  set_target_properties(${name} PROPERTIES UNITY_BUILD OFF)
endfunction()

file(GLOB protos CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} "kinelab/v1/*.proto")
kinelab_messages(kinelab_proto ${CMAKE_CURRENT_SOURCE_DIR} ${protos})
