find_package(absl CONFIG REQUIRED)
find_package(nlohmann_json REQUIRED)

meetpass_test(end_to_end_test
  SOURCES backtest_test.cc diversion_test.cc import_test.cc reflection_test.cc worker_death_test.cc
  LIBRARIES meetpass_checker meetpass_messages meetpass_test_programs meetpass_test_caller
            meetpass_solver absl::strings nlohmann_json::nlohmann_json)

meetpass_test(crash_test
  SOURCES crash_test.cc
  LIBRARIES meetpass_messages meetpass_test_caller meetpass_test_days meetpass_test_programs
            meetpass_test_support)
