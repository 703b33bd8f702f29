find_package(absl CONFIG REQUIRED)
find_package(nlohmann_json REQUIRED)

meetpass_test(outputs_test
  SOURCES axis_test.cc export_test.cc plot_test.cc realtime_test.cc trace_test.cc validate_test.cc
  LIBRARIES meetpass_checker meetpass_client meetpass_test_programs meetpass_test_support
            absl::strings nlohmann_json::nlohmann_json)
target_compile_definitions(outputs_test PRIVATE MEETPASS_NODE="${NODE}")
add_dependencies(outputs_test meetpass_test_packages)
