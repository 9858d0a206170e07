# The parts without a socket. tests/server/net has the client against a server.
find_package(nlohmann_json CONFIG REQUIRED)
kinelab_test(client_test
  LIBRARIES kinelab_body kinelab_client kinelab_sim nlohmann_json::nlohmann_json)

add_test(NAME PlaybackVectors.AreUpToDate
         COMMAND /usr/bin/python3 ${PROJECT_SOURCE_DIR}/tests/common/playback/write_vectors.py --check)
set_tests_properties(PlaybackVectors.AreUpToDate PROPERTIES LABELS python)
