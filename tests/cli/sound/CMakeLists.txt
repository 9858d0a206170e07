# The large solves are here, since the sanitizers' builds leave out the tests in Python.
foreach(name formats modes render)
  add_test(NAME Sound.${name}
           COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.py)
  set_tests_properties(Sound.${name} PROPERTIES LABELS python TIMEOUT 900
    ENVIRONMENT "KINELAB=$<TARGET_FILE:kinelab>;PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/../files")
endforeach()
