meetpass_test(sources_test
  SOURCES feed_calendar_test.cc feed_files_test.cc feed_trips_test.cc real_feeds_test.cc
          sheet_grid_test.cc sheet_rows_test.cc ../fuzz/inputs_test.cc ../fuzz/readers.cc
  LIBRARIES meetpass_test_drafts meetpass_import_gtfs meetpass_import_sheet meetpass_test_zips)

add_library(meetpass_test_drafts drafts.cc)
target_link_libraries(meetpass_test_drafts PUBLIC meetpass_import_source)
