meetpass_test(checker_test
  SOURCES checker_test.cc agreement_test.cc timetable_conflicts_test.cc
  LIBRARIES meetpass_checker meetpass_test_support)
