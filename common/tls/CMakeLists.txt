find_package(OpenSSL 3 REQUIRED)

kinelab_library(kinelab_tls PUBLIC absl::status fmt::fmt OpenSSL::Crypto)
