set(compatibility_environment
  KINELAB=$<TARGET_FILE:kinelab> KINELAB_BUILD=${PROJECT_BINARY_DIR} CXX=${CMAKE_CXX_COMPILER}
  ArtifactsPath=${PROJECT_BINARY_DIR}/dotnet DOTNET_CLI_TELEMETRY_OPTOUT=1 DOTNET_NOLOGO=1
  PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}:${PROJECT_SOURCE_DIR}/tests/install)

# compatibility_test(NAME LABEL COMMAND...)
function(compatibility_test name label)
  add_test(NAME Compatibility.${name} COMMAND ${ARGN} WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
  set_tests_properties(Compatibility.${name} PROPERTIES
    LABELS ${label} TIMEOUT 600 ENVIRONMENT "${compatibility_environment}")
endfunction()

foreach(suite data_folder interface libraries)
  compatibility_test(${suite} python /usr/bin/python3 -B ${suite}_test.py)
endforeach()
compatibility_test(unity dotnet /usr/bin/python3 -B unity_test.py)

file(GLOB releases CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/releases releases/*)
foreach(release ${releases})
  compatibility_test(lesson_${release} python /usr/bin/python3 -B releases/${release}/lesson_test.py)
endforeach()

# These two write in the build folder what the other test also writes, so they come after it. For
# the Unity package that also saves compiling it again.
set_tests_properties(Compatibility.libraries PROPERTIES DEPENDS Install.package)
set_tests_properties(Compatibility.unity PROPERTIES DEPENDS Unity.dotnet)
