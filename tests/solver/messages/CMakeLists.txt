meetpass_test(messages_test
  SOURCES encoding_test.cc event_kinds_test.cc event_test.cc json_test.cc network_test.cc
          quoting_test.cc read_file_test.cc schedule_test.cc settings_test.cc timetable_test.cc
          words_test.cc
  LIBRARIES meetpass_messages)
