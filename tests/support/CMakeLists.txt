add_library(meetpass_test_support brute_force.cc orders.cc plain_rules.cc random_line.cc
                                  tiny_line.cc transcript.cc)
target_link_libraries(meetpass_test_support PUBLIC meetpass_rail)

# For tests that run the real server.
add_library(meetpass_server_process scratch_folder.cc server_process.cc)
target_include_directories(meetpass_server_process PUBLIC ${PROJECT_SOURCE_DIR})
target_compile_definitions(meetpass_server_process
  PRIVATE MEETPASS_BIN_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")
if(TARGET meetpass-server)
  add_dependencies(meetpass_server_process meetpass-server)
endif()
