add_library(meetpass_rail clock_time.cc situation.cc)
target_include_directories(meetpass_rail PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(meetpass_rail PUBLIC fmt::fmt)
