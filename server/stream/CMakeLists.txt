kinelab_library(kinelab_stream PUBLIC kinelab_host kinelab_network PRIVATE kinelab_log)
target_compile_definitions(kinelab_stream PRIVATE KINELAB_VERSION="${PROJECT_VERSION}")
