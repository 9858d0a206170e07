find_package(OpenSSL 3 REQUIRED)
find_package(ZLIB REQUIRED)

kinelab_test(web_test NETWORKED LIBRARIES kinelab_app kinelab_http OpenSSL::SSL ZLIB::ZLIB)
