add_subdirectory(checker)
add_subdirectory(network)

meetpass_test(rescheduler_test
  SOURCES advice_test.cc live_day_test.cc optimality_test.cc parts_test.cc rules_test.cc
  LIBRARIES meetpass_solver meetpass_test_support)

meetpass_test(diversions_test
  SOURCES diversions_test.cc junctions_test.cc random_networks_test.cc
  LIBRARIES meetpass_solver meetpass_test_support)

meetpass_test(what_if_test SOURCES what_if_test.cc LIBRARIES meetpass_solver meetpass_test_support)

meetpass_test(live_property_test
  SOURCES live_optimality_test.cc live_validity_test.cc random_day.cc real_feed_property_test.cc
  LIBRARIES meetpass_solver meetpass_test_support)

if(MEETPASS_BUILD_SERVICE)
  add_subdirectory(messages)
  meetpass_test(known_optima_test
    SOURCES known_optima_test.cc late_news_test.cc undo_test.cc
    LIBRARIES meetpass_solver meetpass_test_cases meetpass_test_support)
endif()
