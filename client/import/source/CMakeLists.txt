find_package(absl CONFIG REQUIRED)

# What all who fill in a draft share.
add_library(meetpass_import_source calls.cc dates.cc names.cc notes.cc skipped.cc)
target_link_libraries(meetpass_import_source PUBLIC meetpass_tables absl::strings absl::time)
