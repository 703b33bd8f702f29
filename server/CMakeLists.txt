find_package(absl CONFIG REQUIRED)
find_package(CLI11 REQUIRED)
find_package(PkgConfig REQUIRED)
find_package(spdlog REQUIRED)
find_package(SQLiteCpp REQUIRED)
# Debian's CMake package for it needs libraries that these two do not.
pkg_check_modules(prometheus_core REQUIRED IMPORTED_TARGET GLOBAL prometheus-cpp-core)
pkg_check_modules(prometheus_pull REQUIRED IMPORTED_TARGET prometheus-cpp-pull)

add_library(meetpass_storage
  storage/backup.cc storage/database.cc storage/group_commit.cc storage/pruning.cc
  storage/sqlite_store.cc storage/train_codec.cc)
target_link_libraries(meetpass_storage
  PUBLIC meetpass_rail
  PRIVATE protobuf::libprotobuf spdlog::spdlog SQLiteCpp)

add_library(meetpass_territory
  territory/caretaker.cc territory/event_quota.cc territory/meter.cc
  territory/audience.cc territory/day.cc territory/day_clock.cc territory/event_log.cc
  territory/history.cc territory/log_lines.cc territory/plan.cc territory/publication.cc
  territory/publisher.cc territory/records.cc territory/registry.cc territory/solve_loop.cc
  territory/solver.cc territory/territory.cc territory/trials.cc territory/work_queue.cc)
target_link_libraries(meetpass_territory
  PUBLIC meetpass_messages meetpass_storage PkgConfig::prometheus_core spdlog::spdlog Threads::Threads
  PRIVATE meetpass_solver absl::time)

add_library(meetpass_access
  access/access_options.cc access/accounts.cc access/gate.cc access/pass.cc access/tls_files.cc)
target_link_libraries(meetpass_access PUBLIC meetpass_credentials meetpass_territory)

add_library(meetpass_rpc
  rpc/address.cc rpc/admission.cc rpc/capacity.cc rpc/endpoint.cc rpc/request_size.cc rpc/service.cc
  rpc/status.cc)
target_link_libraries(meetpass_rpc
  PUBLIC meetpass_access meetpass_territory
  PRIVATE meetpass_grpc absl::status gRPC::grpc gRPC::grpc++_reflection)

add_executable(meetpass-server logging.cc main.cc metrics.cc options.cc service_manager.cc)
target_link_libraries(meetpass-server
  PRIVATE meetpass_rpc meetpass_solver absl::strings absl::synchronization CLI11::CLI11
          PkgConfig::prometheus_pull)
target_compile_definitions(meetpass-server PRIVATE MEETPASS_VERSION="${PROJECT_VERSION}")
