find_package(absl CONFIG REQUIRED)
find_package(nlohmann_json REQUIRED)
find_package(SQLiteCpp REQUIRED)

add_executable(meetpass-bench bench.cc buffer.cc cases.cc crowd.cc days.cc displib.cc imports.cc
                              load.cc
                              long_day.cc main.cc reference.cc savings.cc scaling.cc service.cc)
target_link_libraries(meetpass-bench
  PRIVATE meetpass_grpc meetpass_solver meetpass_test_caller meetpass_test_cases meetpass_test_days
          meetpass_test_programs meetpass_test_support nlohmann_json::nlohmann_json SQLiteCpp
          absl::synchronization absl::time)
