find_package(absl CONFIG REQUIRED)

add_library(meetpass_import_railway
  arrangement.cc assembly.cc conversion.cc courses.cc encounters.cc estimate.cc graph.cc habits.cc
  inference.cc limits.cc line_reader.cc line_writer.cc naming.cc open_line.cc paces.cc
  passing_times.cc recorded_day.cc rolling_stock.cc running_times.cc
  safety.cc station_tracks.cc stations.cc stretch.cc survey.cc time_windows.cc traffic.cc)
target_link_libraries(meetpass_import_railway
  PUBLIC meetpass_messages absl::time
  PRIVATE meetpass_import_source meetpass_tables absl::flat_hash_map)
