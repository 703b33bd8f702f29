find_package(nlohmann_json REQUIRED)

add_library(meetpass_test_displib brute_force.cc problems.cc random_problem.cc)
target_link_libraries(meetpass_test_displib
  PUBLIC meetpass_displib
  PRIVATE nlohmann_json::nlohmann_json)

meetpass_test(displib_test
  SOURCES checker_test.cc reader_test.cc translation_test.cc
  LIBRARIES meetpass_test_displib meetpass_test_support)

meetpass_test(displib_solving_test
  SOURCES optimality_test.cc real_problems_test.cc
  LIBRARIES meetpass_test_displib meetpass_test_cases meetpass_test_support)

# This runs the real program.
meetpass_test(displib_command_test
  SOURCES command_test.cc
  LIBRARIES meetpass_test_displib meetpass_messages meetpass_test_programs
            nlohmann_json::nlohmann_json)
