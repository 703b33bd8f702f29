find_package(absl CONFIG REQUIRED)
find_package(nlohmann_json REQUIRED)

add_library(meetpass_displib
  checker.cc reader.cc solving.cc translation.cc validation.cc writer.cc)
target_link_libraries(meetpass_displib
  PUBLIC meetpass_solver
  PRIVATE meetpass_messages absl::flat_hash_map nlohmann_json::nlohmann_json)
