add_library(meetpass_test_zips zips.cc)
target_link_libraries(meetpass_test_zips PUBLIC meetpass_tables PRIVATE PkgConfig::LIBZIP)

meetpass_test(tables_test
  SOURCES archive_test.cc table_test.cc workbook_test.cc ../support/scratch_folder.cc
  LIBRARIES meetpass_test_zips)
