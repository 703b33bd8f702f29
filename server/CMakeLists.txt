find_package(spdlog REQUIRED)
# Debian's CMake package for it needs libraries that these two do not.
pkg_check_modules(prometheus_core REQUIRED IMPORTED_TARGET GLOBAL prometheus-cpp-core)
pkg_check_modules(prometheus_pull REQUIRED IMPORTED_TARGET prometheus-cpp-pull)

meetpass_part(storage FOLDER storage
  USES meetpass_rail PRIVATE protobuf::libprotobuf spdlog::spdlog SQLiteCpp)
meetpass_part(territory FOLDER territory
  USES meetpass_solver meetpass_storage meetpass_translation PkgConfig::prometheus_core
       spdlog::spdlog
  PRIVATE absl::time)
meetpass_part(access FOLDER access USES meetpass_credentials meetpass_territory)
meetpass_part(rpc FOLDER rpc
  USES meetpass_access PRIVATE meetpass_grpc absl::status gRPC::grpc gRPC::grpc++_reflection)
meetpass_part(server SHALLOW EXCEPT main.cc
  USES meetpass_rpc absl::strings absl::synchronization CLI11::CLI11 PkgConfig::prometheus_pull)
target_compile_definitions(meetpass_server PUBLIC MEETPASS_VERSION="${PROJECT_VERSION}")

add_executable(meetpass-server main.cc)
target_link_libraries(meetpass-server PRIVATE meetpass_server)
