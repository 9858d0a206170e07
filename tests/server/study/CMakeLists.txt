kinelab_test(study_test LIBRARIES kinelab_sim kinelab_stream)
if(KINELAB_SANITIZE)
  # These tests solve minutes of motion, and the linker would give the solver their copies of Eigen.
  target_compile_options(study_test PRIVATE -Og)  # CMake would drop a second -O1.
endif()
