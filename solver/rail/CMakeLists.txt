add_library(meetpass_rail clock_time.cc pools.cc routes.cc situation.cc timetable.cc)
target_include_directories(meetpass_rail PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(meetpass_rail PUBLIC fmt::fmt)
