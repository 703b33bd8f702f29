add_library(meetpass_rail STATIC
  clock_time.cc pools.cc reports.cc routes.cc situation.cc timetable.cc)
target_include_directories(meetpass_rail PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}>)
target_compile_features(meetpass_rail PUBLIC cxx_std_20)
target_link_libraries(meetpass_rail PUBLIC fmt::fmt)
