kinelab_library(kinelab_app
  PUBLIC kinelab_grpc_transport kinelab_log kinelab_web
  PRIVATE kinelab_server_tls)
