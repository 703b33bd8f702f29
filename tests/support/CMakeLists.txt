add_library(meetpass_test_support
  brute_force.cc day.cc orders.cc plain_conditions.cc plain_rules.cc random_feed.cc random_line.cc
  random_network.cc tiny_line.cc transcript.cc)
target_link_libraries(meetpass_test_support PUBLIC meetpass_rail)

if(MEETPASS_BUILD_SERVICE)
  # For running the real programs.
  add_library(meetpass_test_programs child_process.cc scratch_folder.cc server_process.cc)
  target_include_directories(meetpass_test_programs PUBLIC ${PROJECT_SOURCE_DIR})
  add_dependencies(meetpass_test_programs meetpass meetpass-server)

  find_package(absl CONFIG REQUIRED)
  find_package(nlohmann_json REQUIRED)
  add_library(meetpass_test_cases cases.cc displib_records.cc)
  target_link_libraries(meetpass_test_cases
    PUBLIC meetpass_messages
    PRIVATE absl::strings nlohmann_json::nlohmann_json)
endif()
