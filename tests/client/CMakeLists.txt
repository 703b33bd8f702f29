meetpass_test(client_test
  SOURCES address_test.cc advice_view_test.cc event_grammar_test.cc schedule_view_test.cc
          settings_options_test.cc summary_view_test.cc table_test.cc
  LIBRARIES meetpass_client)

# These run the real programs.
meetpass_test(command_line_test
  SOURCES connection_test.cc live_day_test.cc overwriting_test.cc server_commands_test.cc
          solve_test.cc study_test.cc usage_test.cc watch_test.cc
  LIBRARIES meetpass_client meetpass_test_programs)

add_subdirectory(outputs)
