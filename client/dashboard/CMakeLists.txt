find_package(absl CONFIG REQUIRED)
find_package(OpenSSL REQUIRED)
find_package(PkgConfig REQUIRED)
pkg_check_modules(httplib REQUIRED IMPORTED_TARGET cpp-httplib)

set(update_proto ${CMAKE_CURRENT_SOURCE_DIR}/update.proto)
file(GLOB api_protos ${PROJECT_SOURCE_DIR}/proto/meetpass/v1/*.proto)
set(protoc protobuf::protoc -I${PROJECT_SOURCE_DIR}/proto -I${PROJECT_SOURCE_DIR})

add_subdirectory(page)

set(generated ${CMAKE_CURRENT_BINARY_DIR}/generated)
set(update_files ${generated}/client/dashboard/update.pb.cc
                 ${generated}/client/dashboard/update.pb.h)
file(MAKE_DIRECTORY ${generated})
add_custom_command(
  OUTPUT ${update_files}
  COMMAND ${protoc} --cpp_out=${generated} ${update_proto}
  DEPENDS ${update_proto} ${api_protos})
add_library(meetpass_dashboard_proto ${update_files})
target_include_directories(meetpass_dashboard_proto SYSTEM PUBLIC ${generated})
target_link_libraries(meetpass_dashboard_proto PUBLIC meetpass_proto)

add_library(meetpass_dashboard
  assets.cc do_nothing.cc followed_day.cc guard.cc http_server.cc relay.cc site.cc subscription.cc
  visitors.cc)
add_dependencies(meetpass_dashboard meetpass_page)
set_source_files_properties(assets.cc PROPERTIES OBJECT_DEPENDS "${bundle_files}")
target_compile_definitions(meetpass_dashboard PRIVATE MEETPASS_BUNDLE_DIR="${bundle}")
target_link_libraries(meetpass_dashboard
  PUBLIC meetpass_client
  PRIVATE meetpass_dashboard_proto meetpass_solver absl::strings OpenSSL::SSL PkgConfig::httplib)
