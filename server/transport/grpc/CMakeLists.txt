set(protos ${CMAKE_CURRENT_SOURCE_DIR}/protos)
kinelab_messages(kinelab_grpc_services_proto ${protos}
  grpc/health/v1/health.proto grpc/reflection/v1/reflection.proto
  grpc/reflection/v1alpha/reflection.proto)

kinelab_library(kinelab_grpc_transport
  PUBLIC kinelab_api kinelab_stream
  PRIVATE kinelab_grpc kinelab_grpc_services_proto kinelab_server_tls)
