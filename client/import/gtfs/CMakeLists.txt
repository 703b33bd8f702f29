find_package(absl CONFIG REQUIRED)

add_library(meetpass_import_gtfs
  buses.cc calendar.cc feed.cc frequencies.cc listing.cc reader.cc routes.cc stations.cc
  stop_times.cc train_ids.cc trips.cc)
target_link_libraries(meetpass_import_gtfs PUBLIC meetpass_import_source absl::flat_hash_map)
