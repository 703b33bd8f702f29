find_package(absl CONFIG REQUIRED)

add_library(meetpass_import_sheet
  call_rows.cc drafter.cc grid.cc grid_columns.cc grid_layout.cc page.cc reader.cc running_reader.cc
  times.cc vocabulary.cc)
target_link_libraries(meetpass_import_sheet PUBLIC meetpass_import_source PRIVATE absl::flat_hash_map)
