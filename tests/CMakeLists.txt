find_package(GTest REQUIRED)
include(GoogleTest)
add_compile_definitions(MEETPASS_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                        MEETPASS_BIN_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")

# meetpass_test(NAME SOURCES file... LIBRARIES target...) builds one GoogleTest program. Its
# tests have NAME as their label.
function(meetpass_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  add_executable(${name} ${arg_SOURCES})
  target_link_libraries(${name} PRIVATE ${arg_LIBRARIES} GTest::gmock_main)
  target_compile_options(${name} PRIVATE $<IF:$<CONFIG:Sanitize>,-O0,-O1>)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 300 LABELS ${name})
endfunction()

add_subdirectory(support)
add_subdirectory(solver)
if(MEETPASS_BUILD_SERVICE)
  find_program(NODE NAMES node nodejs REQUIRED)
  add_custom_target(meetpass_test_packages
    COMMAND ${PROJECT_SOURCE_DIR}/deploy/install-npm ${CMAKE_CURRENT_SOURCE_DIR})

  add_subdirectory(access)
  add_subdirectory(bench)
  add_subdirectory(client)
  add_subdirectory(dashboard)
  add_subdirectory(displib)
  add_subdirectory(end_to_end)
  add_subdirectory(inference)
  add_subdirectory(package)
  add_subdirectory(server)
  add_subdirectory(simulation)
  add_subdirectory(sources)
  add_subdirectory(tables)

  add_library(meetpass_grpc_annotations OBJECT support/grpc_annotations.cc)
  if(CMAKE_CXX_FLAGS_SANITIZE MATCHES thread)
    foreach(program meetpass meetpass-server access_test operation_test server_test)
      target_link_libraries(${program} PRIVATE meetpass_grpc_annotations)
    endforeach()
  endif()
endif()
