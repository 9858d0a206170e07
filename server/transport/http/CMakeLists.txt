# HTTP, TLS and WebSocket on Boost.Beast. It is a target of its own and knows nothing of rooms,
# because Beast is slow to compile and this seldom changes.
find_package(Boost 1.74 CONFIG REQUIRED)
find_package(OpenSSL 3 REQUIRED)

kinelab_library(kinelab_http
  PUBLIC kinelab_limits
  PRIVATE absl::any_invocable Boost::headers OpenSSL::SSL Threads::Threads)
