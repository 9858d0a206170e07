foreach(name commands course own_apparatus)
  add_test(NAME Lab.${name} COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/${name}_test.py)
  set_tests_properties(Lab.${name} PROPERTIES LABELS python TIMEOUT 600
    ENVIRONMENT "KINELAB=$<TARGET_FILE:kinelab>;PYTHONPATH=${CMAKE_CURRENT_SOURCE_DIR}/../files")
endforeach()
