meetpass_test(checker_test
  SOURCES agreement_test.cc checker_test.cc conditions_test.cc real_feed_test.cc reports_test.cc
          routes_test.cc timetable_conflicts_test.cc trains_test.cc
  LIBRARIES meetpass_checker meetpass_test_support)
