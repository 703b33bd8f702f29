find_package(nlohmann_json REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(httplib REQUIRED IMPORTED_TARGET cpp-httplib)

meetpass_test(operation_test
  SOURCES backup_test.cc limits_test.cc monitoring_test.cc random_request.cc request_fuzz_test.cc
          upkeep_test.cc
  LIBRARIES meetpass_territory meetpass_solver meetpass_test_caller meetpass_test_programs
            meetpass_test_support nlohmann_json::nlohmann_json PkgConfig::httplib SQLiteCpp)
