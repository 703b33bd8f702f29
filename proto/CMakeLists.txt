# meetpass_proto holds the messages; meetpass_grpc adds the service's stubs.
set(generated ${CMAKE_CURRENT_BINARY_DIR}/meetpass/v1)
set(protos "")
set(message_files "")
foreach(name advice event schedule service settings timetable)
  list(APPEND protos ${CMAKE_CURRENT_SOURCE_DIR}/meetpass/v1/${name}.proto)
  list(APPEND message_files ${generated}/${name}.pb.cc ${generated}/${name}.pb.h)
endforeach()
set(service_files ${generated}/service.grpc.pb.cc ${generated}/service.grpc.pb.h)

add_custom_command(
  OUTPUT ${message_files}
  COMMAND protobuf::protoc -I${CMAKE_CURRENT_SOURCE_DIR} --cpp_out=${CMAKE_CURRENT_BINARY_DIR}
          ${protos}
  DEPENDS ${protos})
add_custom_command(
  OUTPUT ${service_files}
  COMMAND protobuf::protoc -I${CMAKE_CURRENT_SOURCE_DIR} --grpc_out=${CMAKE_CURRENT_BINARY_DIR}
          --plugin=protoc-gen-grpc=$<TARGET_FILE:gRPC::grpc_cpp_plugin>
          ${CMAKE_CURRENT_SOURCE_DIR}/meetpass/v1/service.proto
  DEPENDS ${protos})

add_library(meetpass_proto ${message_files})
set_target_properties(meetpass_proto PROPERTIES UNITY_BUILD OFF)
target_include_directories(meetpass_proto SYSTEM PUBLIC ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(meetpass_proto PUBLIC protobuf::libprotobuf)

add_library(meetpass_grpc ${service_files})
target_link_libraries(meetpass_grpc PUBLIC meetpass_proto gRPC::grpc++)

# Apart from the API, so that the server's reflection does not know it.
set(feed transit_realtime/gtfs_realtime)
add_custom_command(
  OUTPUT ${feed}.pb.cc ${feed}.pb.h
  COMMAND protobuf::protoc -I${CMAKE_CURRENT_SOURCE_DIR} --cpp_out=${CMAKE_CURRENT_BINARY_DIR}
          ${CMAKE_CURRENT_SOURCE_DIR}/${feed}.proto
  DEPENDS ${feed}.proto)
add_library(meetpass_gtfs_realtime ${CMAKE_CURRENT_BINARY_DIR}/${feed}.pb.cc)
target_include_directories(meetpass_gtfs_realtime SYSTEM PUBLIC ${CMAKE_CURRENT_BINARY_DIR})
target_link_libraries(meetpass_gtfs_realtime PUBLIC protobuf::libprotobuf)

meetpass_part(text FOLDER text
  USES meetpass_proto meetpass_rail
  PRIVATE absl::strings absl::time ICU::uc nlohmann_json::nlohmann_json)
meetpass_part(translation FOLDER translation USES meetpass_text PRIVATE absl::strings absl::time)
meetpass_part(credentials FOLDER credentials
  USES meetpass_text PRIVATE absl::strings OpenSSL::Crypto)
