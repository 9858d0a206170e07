find_package(Boost 1.74 CONFIG REQUIRED)
find_package(CLI11 CONFIG REQUIRED)
find_package(OpenSSL 3 REQUIRED)

add_executable(echo_baseline echo_baseline.cc)
target_link_libraries(echo_baseline PRIVATE kinelab_wire kinelab_grpc CLI11::CLI11)

add_executable(websocket_echo_baseline websocket_echo_baseline.cc)
target_link_libraries(websocket_echo_baseline PRIVATE
  kinelab_wire Boost::headers CLI11::CLI11 OpenSSL::SSL Threads::Threads)
