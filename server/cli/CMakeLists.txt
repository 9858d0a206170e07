find_package(CLI11 CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
find_package(tomlplusplus CONFIG REQUIRED)

kinelab_sources(sources)
add_executable(kinelab ${sources})
target_compile_definitions(kinelab PRIVATE KINELAB_VERSION="${PROJECT_VERSION}")
target_link_libraries(kinelab PRIVATE
  absl::cord
  CLI11::CLI11
  nlohmann_json::nlohmann_json
  tomlplusplus::tomlplusplus
  kinelab_app
  kinelab_body
  kinelab_client
  kinelab_doctor
  kinelab_formats
  kinelab_grpc
  kinelab_lab
  kinelab_load
  kinelab_sim
  kinelab_sound_tools
)
