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

meetpass_part(dashboard SHALLOW
  USES meetpass_connection
  PRIVATE meetpass_dashboard_proto meetpass_feeds meetpass_graph meetpass_solver absl::strings
          OpenSSL::SSL PkgConfig::httplib)
add_dependencies(meetpass_dashboard meetpass_page)
set_source_files_properties(assets.cc PROPERTIES OBJECT_DEPENDS "${bundle_files}"
                                                 SKIP_UNITY_BUILD_INCLUSION ON)
target_compile_definitions(meetpass_dashboard PRIVATE MEETPASS_BUNDLE_DIR="${bundle}")
