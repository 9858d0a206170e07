find_package(OpenSSL 3 REQUIRED)

kinelab_library(kinelab_doctor
  PUBLIC kinelab_client
  PRIVATE kinelab_grpc kinelab_grpc_services_proto kinelab_network kinelab_tls OpenSSL::SSL)
