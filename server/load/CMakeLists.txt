find_package(Boost 1.74 CONFIG REQUIRED)
find_package(OpenSSL 3 REQUIRED)

kinelab_library(kinelab_load
  PUBLIC kinelab_client
  PRIVATE kinelab_formats kinelab_sim kinelab_tls absl::strings Boost::headers OpenSSL::SSL)
# Beast is slow to compile, and seldom needs to be compiled again.
set_source_files_properties(browser_socket.cc PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
