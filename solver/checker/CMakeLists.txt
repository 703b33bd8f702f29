add_library(meetpass_checker STATIC
  checker.cc commitment.cc conditions.cc credence.cc facts.cc instant.cc lone_train.cc occupancy.cc past.cc
  presumption.cc publication.cc routes.cc separation.cc tally.cc timetable_conflicts.cc)
target_link_libraries(meetpass_checker PUBLIC meetpass_rail)
