find_package(absl CONFIG REQUIRED)
find_package(SQLiteCpp REQUIRED)

add_library(meetpass_test_caller caller.cc channel.cc)
target_include_directories(meetpass_test_caller PUBLIC ${PROJECT_SOURCE_DIR})
target_link_libraries(meetpass_test_caller PUBLIC meetpass_proto PRIVATE absl::status gRPC::grpc++)

meetpass_test(server_test
  SOURCES clock_test.cc history_test.cc live_day_test.cc process_test.cc restart_test.cc script.cc
          service_test.cc territory_test.cc
  LIBRARIES meetpass_rpc meetpass_test_programs meetpass_test_caller absl::time SQLiteCpp)

add_subdirectory(operation)
