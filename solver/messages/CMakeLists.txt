find_package(absl CONFIG REQUIRED)
find_package(ICU REQUIRED COMPONENTS uc)
find_package(nlohmann_json REQUIRED)

add_library(meetpass_messages
  encoding.cc event.cc event_text.cc event_writer.cc fields.cc json.cc json_reader.cc json_syntax.cc
  json_value.cc links.cc lookup.cc network.cc quoting.cc read_file.cc schedule.cc service_day.cc
  settings.cc settings_flags.cc timetable.cc train.cc words.cc)
target_link_libraries(meetpass_messages
  PUBLIC meetpass_proto meetpass_rail
  PRIVATE absl::strings absl::time ICU::uc nlohmann_json::nlohmann_json)

add_subdirectory(credentials)
