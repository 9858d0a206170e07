find_package(CLI11 CONFIG REQUIRED)
find_package(tomlplusplus CONFIG REQUIRED)
find_package(ZLIB REQUIRED)

if(KINELAB_SANITIZE MATCHES fuzzer)
  # fuzz.py makes this build.
  kinelab_sources(sources fuzzer)
  add_executable(kinelab_fuzzer ${sources})
  execute_process(
    COMMAND ${CMAKE_CXX_COMPILER} -print-file-name=libclang_rt.fuzzer_no_main-${CMAKE_SYSTEM_PROCESSOR}.a
    OUTPUT_VARIABLE libfuzzer OUTPUT_STRIP_TRAILING_WHITESPACE)
  target_link_libraries(kinelab_fuzzer PRIVATE ${libfuzzer} GTest::gtest)
  # The targets' own branches are not worth exploring.
  target_compile_options(kinelab_fuzzer PRIVATE -fno-sanitize=fuzzer-no-link)
  set(program kinelab_fuzzer)
else()
  kinelab_test(fuzz_replay_test FOLDERS replay LIBRARIES)
  set(program fuzz_replay_test)
  # Its files are many, and each would spend its time in the same headers.
  set_target_properties(fuzz_replay_test PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
  # Never linked: it keeps the fuzzer's own sources compiling, and under the linter.
  file(GLOB fuzzer_sources CONFIGURE_DEPENDS fuzzer/*.cc)
  add_library(fuzzer_sources OBJECT ${fuzzer_sources})
  target_link_libraries(fuzzer_sources PRIVATE kinelab_wire)
  target_compile_options(fuzzer_sources PRIVATE -O0)
endif()

target_sources(${program} PRIVATE ../common/formats/foreign_rig.cc
                                  ../../server/cli/config_file.cc)
target_link_libraries(${program} PRIVATE
  CLI11::CLI11 kinelab_app kinelab_client kinelab_prior kinelab_sound_tools kinelab_store
  kinelab_study tomlplusplus::tomlplusplus ZLIB::ZLIB)
