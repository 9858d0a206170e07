find_path(KINELAB_SPECTRA Spectra/SymGEigsSolver.h REQUIRED)

# Only `kinelab sound` and the tests link this. A room needs kinelab_sound alone.
kinelab_library(kinelab_sound_tools FOLDERS fem PUBLIC kinelab_sound PRIVATE kinelab_formats)
target_include_directories(kinelab_sound_tools SYSTEM PRIVATE ${KINELAB_SPECTRA})
