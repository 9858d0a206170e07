kinelab_library(kinelab_client
  PUBLIC kinelab_wire
  PRIVATE kinelab_formats kinelab_grpc kinelab_tls absl::strings)
