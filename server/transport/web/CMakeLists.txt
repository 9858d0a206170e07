kinelab_library(kinelab_web
  PUBLIC kinelab_api kinelab_http kinelab_stream
  PRIVATE kinelab_log kinelab_pages kinelab_server_tls absl::strings)
