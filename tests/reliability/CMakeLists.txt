find_package(OpenSSL 3 REQUIRED)

kinelab_test(reliability_test LIBRARIES kinelab_app kinelab_sim OpenSSL::SSL)
target_sources(reliability_test PRIVATE ../server/transport/web/wire_client.cc)

file(GLOB lossy_sources CONFIGURE_DEPENDS lossy_room/*.cc)
add_executable(lossy_room ${lossy_sources})
target_link_libraries(lossy_room PRIVATE kinelab_sim)
target_compile_definitions(lossy_room PRIVATE KINELAB_PROGRAM="$<TARGET_FILE:kinelab>")
target_compile_options(lossy_room PRIVATE -O0)
add_test(NAME Reliability.lossy_room COMMAND lossy_room --headsets=4 --outages=1 --rate=30)
set_tests_properties(Reliability.lossy_room PROPERTIES LABELS namespaces SKIP_RETURN_CODE 77 TIMEOUT 600)

foreach(suite churn file_limits length server_limits)
  add_test(NAME Reliability.${suite}
           COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/${suite}_test.py)
  set_tests_properties(Reliability.${suite} PROPERTIES
    LABELS python TIMEOUT 900 ENVIRONMENT KINELAB=$<TARGET_FILE:kinelab>)
endforeach()
