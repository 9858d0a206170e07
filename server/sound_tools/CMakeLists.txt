find_package(assimp CONFIG REQUIRED)
find_package(nlohmann_json CONFIG REQUIRED)
find_path(KINELAB_SPECTRA Spectra/SymGEigsSolver.h REQUIRED)

# Only `kinelab sound` and the tests link this. A room needs kinelab_sound alone.
kinelab_library(kinelab_sound_tools FOLDERS fem mesh_files
  PUBLIC kinelab_sound
  PRIVATE assimp::assimp kinelab_formats nlohmann_json::nlohmann_json)
target_include_directories(kinelab_sound_tools SYSTEM PRIVATE ${KINELAB_SPECTRA})
