add_library(meetpass_checker checker.cc facts.cc instant.cc occupancy.cc past.cc separation.cc
                             tally.cc timetable_conflicts.cc)
target_link_libraries(meetpass_checker PUBLIC meetpass_rail)
