add_library(meetpass_test_days audit.cc audited_day.cc local_adviser.cc)
target_link_libraries(meetpass_test_days PUBLIC meetpass_simulation)

meetpass_test(simulation_test
  SOURCES days_test.cc ring_test.cc simulator_test.cc
  LIBRARIES meetpass_test_cases meetpass_test_days meetpass_test_support)

meetpass_test(simulation_commands_test
  SOURCES commands_test.cc
  LIBRARIES meetpass_messages meetpass_test_programs)
