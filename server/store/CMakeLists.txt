find_package(SQLite3 3.37 REQUIRED)
find_library(KINELAB_LIB_zstd zstd REQUIRED)

kinelab_library(kinelab_store
  FOLDERS live recording
  PUBLIC kinelab_host
  PRIVATE kinelab_log SQLite::SQLite3 ${KINELAB_LIB_zstd})
