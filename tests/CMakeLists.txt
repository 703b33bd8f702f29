find_package(GTest REQUIRED)
include(GoogleTest)
add_compile_definitions(MEETPASS_SOURCE_DIR="${PROJECT_SOURCE_DIR}"
                        MEETPASS_BIN_DIR="${CMAKE_RUNTIME_OUTPUT_DIRECTORY}")

include_directories(${PROJECT_SOURCE_DIR})
add_compile_options($<IF:$<CONFIG:Sanitize>,-O0,-O1>)

# meetpass_test(NAME FOLDERS folder... LIBRARIES target...) builds one GoogleTest program of the
# files named *_test.cc in those folders. Its tests have NAME as their label.
function(meetpass_test name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "FOLDERS;LIBRARIES")
  list(TRANSFORM arg_FOLDERS APPEND /*_test.cc)
  file(GLOB sources CONFIGURE_DEPENDS ${arg_FOLDERS})
  add_executable(${name} ${sources})
  target_link_libraries(${name} PRIVATE ${arg_LIBRARIES} GTest::gmock_main)
  gtest_discover_tests(${name} DISCOVERY_MODE PRE_TEST PROPERTIES TIMEOUT 300 LABELS ${name})
endfunction()

# meetpass_test_library(NAME SOURCES pattern... LIBRARIES target...) builds what tests share: the
# files that match, but for the tests among them.
function(meetpass_test_library name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;LIBRARIES")
  file(GLOB sources CONFIGURE_DEPENDS ${arg_SOURCES})
  list(FILTER sources EXCLUDE REGEX "_test\\.cc$")
  add_library(${name} ${sources})
  target_link_libraries(${name} PUBLIC ${arg_LIBRARIES})
endfunction()

meetpass_test_library(solver_support
  SOURCES solver/support/*.cc solver/engine/*.cc
  LIBRARIES meetpass_advice meetpass_solver GTest::gmock)
meetpass_test(checker_test FOLDERS solver/checker LIBRARIES solver_support)
meetpass_test(engine_test FOLDERS solver/engine LIBRARIES solver_support)
meetpass_test(solver_test FOLDERS solver LIBRARIES solver_support)
if(NOT MEETPASS_BUILD_SERVICE)
  return()
endif()

find_program(NODE NAMES node nodejs REQUIRED)
find_program(OPENSSL_PROGRAM openssl REQUIRED)
add_compile_definitions(MEETPASS_NODE="${NODE}" MEETPASS_OPENSSL="${OPENSSL_PROGRAM}")
add_custom_target(meetpass_test_packages
  COMMAND ${PROJECT_SOURCE_DIR}/deploy/install-npm ${CMAKE_CURRENT_SOURCE_DIR})

# For running the real programs, and for reading the examples.
meetpass_test_library(support
  SOURCES support/*.cc
  LIBRARIES solver_support meetpass_translation absl::status absl::strings absl::time gRPC::grpc++
            nlohmann_json::nlohmann_json)
meetpass_test_library(client_support
  SOURCES client/displib/*.cc client/import/*/*.cc client/simulation/*.cc
  LIBRARIES support meetpass_displib meetpass_import meetpass_simulation PkgConfig::LIBZIP)
meetpass_test_library(server_support
  SOURCES server/*.cc server/operation/*.cc
  LIBRARIES support meetpass_rpc PkgConfig::httplib SQLiteCpp)

meetpass_test(proto_test FOLDERS proto LIBRARIES meetpass_translation)
meetpass_test(example_lines_test FOLDERS solver/example_lines LIBRARIES support)
meetpass_test(server_test FOLDERS server LIBRARIES server_support)
meetpass_test(operation_test
  FOLDERS server/access server/operation LIBRARIES server_support meetpass_dashboard)
meetpass_test(import_test FOLDERS client/import/* LIBRARIES client_support)
meetpass_test(cli_test FOLDERS client/cli client/connection LIBRARIES client_support meetpass_cli)
meetpass_test(client_test
  FOLDERS client/displib client/feeds client/graph client/reports client/simulation
  LIBRARIES client_support meetpass_cli meetpass_feeds)
meetpass_test(end_to_end_test FOLDERS end_to_end LIBRARIES client_support)
add_dependencies(client_test meetpass_test_packages)

file(GLOB sources CONFIGURE_DEPENDS bench/*.cc)
add_executable(meetpass-bench ${sources})
target_link_libraries(meetpass-bench
  PRIVATE client_support meetpass_grpc absl::synchronization SQLiteCpp)
foreach(program cli_test client_test end_to_end_test meetpass-bench operation_test server_test)
  add_dependencies(${program} meetpass meetpass-server)
endforeach()

add_subdirectory(client/dashboard)
add_subdirectory(package)

add_library(meetpass_grpc_annotations OBJECT sanitizers/grpc_annotations.cc)
target_link_libraries(meetpass_grpc_annotations PRIVATE gRPC::grpc++)
if(CMAKE_CXX_FLAGS_SANITIZE MATCHES thread)
  foreach(program meetpass meetpass-server operation_test server_test)
    target_link_libraries(${program} PRIVATE meetpass_grpc_annotations)
  endforeach()
endif()
