# The libraries of ours that `target` links, directly or through others.
function(kinelab_link_closure target result)
  set(found)
  set(unvisited ${target})
  while(unvisited)
    list(POP_FRONT unvisited library)
    list(APPEND found ${library})
    get_target_property(linked ${library} LINK_LIBRARIES)
    string(REGEX MATCHALL "kinelab_[a-z_]+" linked "${linked}")
    list(APPEND unvisited ${linked})
    list(REMOVE_ITEM unvisited ${found})
  endwhile()
  list(JOIN found "," found)
  set(${result} ${found} PARENT_SCOPE)
endfunction()

kinelab_link_closure(kinelab_app server_links)
kinelab_link_closure(kinelab_room room_links)
add_test(NAME Layout.dependencies
         COMMAND /usr/bin/python3 -B ${CMAKE_CURRENT_SOURCE_DIR}/dependencies_test.py)
set_tests_properties(Layout.dependencies PROPERTIES
  LABELS python ENVIRONMENT "SERVER_LINKS=${server_links};ROOM_LINKS=${room_links}")
