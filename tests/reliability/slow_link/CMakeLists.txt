find_package(nlohmann_json CONFIG REQUIRED)
add_executable(slow_link_test slow_link_test.cc ../lossy_room/guests.cc ../lossy_room/lossy_link.cc)
target_link_libraries(slow_link_test PRIVATE
  kinelab_sim absl::strings nlohmann_json::nlohmann_json GTest::gmock GTest::gtest_main)
target_compile_definitions(slow_link_test PRIVATE
  KINELAB_SOURCE_DIR="${PROJECT_SOURCE_DIR}" KINELAB_PROGRAM="$<TARGET_FILE:kinelab>")
target_compile_options(slow_link_test PRIVATE -O0)

# Each test needs a process of its own, to enter the link's namespaces before any thread starts.
foreach(client Library Commands Unity Browser)
  add_test(NAME Reliability.slow_link.${client}
           COMMAND slow_link_test --gtest_filter=*.${client}*)
  set_tests_properties(Reliability.slow_link.${client} PROPERTIES
    LABELS namespaces SKIP_REGULAR_EXPRESSION "\\[  SKIPPED \\]" TIMEOUT 600)
endforeach()
