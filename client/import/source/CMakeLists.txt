find_package(absl CONFIG REQUIRED)

# What the readers of feeds and of spreadsheets share.
add_library(meetpass_import_source calls.cc dates.cc names.cc skipped.cc)
target_link_libraries(meetpass_import_source PUBLIC meetpass_tables absl::strings absl::time)
