foreach(name prometheus-cpp-pull prometheus-cpp-core)
  find_library(KINELAB_LIB_${name} ${name} REQUIRED)
  list(APPEND prometheus_libraries ${KINELAB_LIB_${name}})
endforeach()

kinelab_library(kinelab_metrics PUBLIC kinelab_wire ${prometheus_libraries} PRIVATE kinelab_network)
