#include <gmock/gmock.h>
#include <google/protobuf/descriptor.pb.h>
#include <google/protobuf/descriptor_database.h>
#include <google/protobuf/dynamic_message.h>
#include <google/protobuf/text_format.h>
#include <google/protobuf/util/json_util.h>

#include <nlohmann/json.hpp>

#include "proto/text/read_file.h"
#include "tests/support/caller.h"
#include "tests/support/example_line.h"
#include "tests/support/server_process.h"

// Drives the server as grpcurl does: every message type here is learnt from the server itself.
namespace meetpass::test {
namespace {

namespace pb = google::protobuf;
using nlohmann::json;

constexpr const char* kService = "meetpass.v1.ReschedulingService";

// As much of the reflection protocol as is used here.
constexpr const char* kReflection = R"pb(
  name: "reflection"
  syntax: "proto3"
  message_type {
    name: "Request"
    field { name: "symbol" number: 4 type: TYPE_STRING }
    field { name: "list" number: 7 type: TYPE_STRING }
  }
  message_type {
    name: "Response"
    field { name: "files" number: 4 type_name: "Files" }
    field { name: "services" number: 6 type_name: "Services" }
  }
  message_type {
    name: "Files"
    field { name: "file" number: 1 type: TYPE_BYTES label: LABEL_REPEATED }
  }
  message_type {
    name: "Services"
    field { name: "service" number: 1 type_name: "Service" label: LABEL_REPEATED }
  }
  message_type {
    name: "Service"
    field { name: "name" number: 1 type: TYPE_STRING }
  })pb";

class Reflection : public testing::Test {
 protected:
  Reflection() {
    pb::FileDescriptorProto file;
    EXPECT_TRUE(pb::TextFormat::ParseFromString(kReflection, &file));
    files_.Add(file);
  }

  json ListServices() { return ToJson(*Reflect({{"list", "*"}}))["services"]["service"]; }

  void Learn(const std::string& symbol) {
    const auto response = Reflect({{"symbol", symbol}});
    const pb::Message& list =
        response->GetReflection()->GetMessage(*response, response->GetDescriptor()->field(0));
    for (const std::string& bytes : list.GetReflection()->GetRepeatedFieldRef<std::string>(
             list, list.GetDescriptor()->field(0))) {
      pb::FileDescriptorProto file;
      ASSERT_TRUE(file.ParseFromString(bytes) && files_.Add(file));
    }
  }

  std::unique_ptr<Stream> Send(const std::string& method, const json& request) {
    return caller_.Send(std::string("/") + kService + "/" + method,
                        *FromJson(Find(method).input_type(), request));
  }
  json Read(const std::string& method, Stream& stream) {
    return ToJson(*Parse(Find(method).output_type(), stream));
  }
  json Call(const std::string& method, const json& request) {
    return Read(method, *Send(method, request));
  }

 private:
  const pb::MethodDescriptor& Find(const std::string& method) {
    const auto* found = pool_.FindMethodByName(kService + ("." + method));
    if (found == nullptr) throw std::runtime_error("the server did not describe " + method);
    return *found;
  }

  std::unique_ptr<pb::Message> Reflect(const json& request) {
    const auto stream =
        caller_.Send("/grpc.reflection.v1alpha.ServerReflection/ServerReflectionInfo",
                     *FromJson(pool_.FindMessageTypeByName("Request"), request));
    return Parse(pool_.FindMessageTypeByName("Response"), *stream);
  }

  std::unique_ptr<pb::Message> FromJson(const pb::Descriptor* type, const json& value) {
    std::unique_ptr<pb::Message> message(factory_.GetPrototype(type)->New());
    EXPECT_TRUE(pb::util::JsonStringToMessage(value.dump(), message.get()).ok());
    return message;
  }

  std::unique_ptr<pb::Message> Parse(const pb::Descriptor* type, Stream& stream) {
    std::unique_ptr<pb::Message> message(factory_.GetPrototype(type)->New());
    const auto bytes = stream.ReadBytes();
    if (!bytes || !message->ParseFromString(*bytes)) throw std::runtime_error(stream.Finish());
    return message;
  }

  static json ToJson(const pb::Message& message) {
    std::string text;
    EXPECT_TRUE(pb::util::MessageToJsonString(message, &text).ok());
    return json::parse(text);
  }

  ServerProcess server_;
  Caller caller_{server_.address()};
  pb::SimpleDescriptorDatabase files_;
  pb::DescriptorPool pool_{&files_};
  pb::DynamicMessageFactory factory_;
};

TEST_F(Reflection, IsEnoughToLoadALineReportADelayAndFollowTheSchedule) {
  EXPECT_THAT(ListServices().dump(), testing::HasSubstr(kService));
  Learn(kService);

  const json line = json::parse(text::ReadFile(kExampleLine));
  EXPECT_EQ(Call("PutTimetable", {{"timetable", line}})["revision"], "1");
  const auto watch = Send("WatchSchedule", json::object());
  json update = Read("WatchSchedule", *watch);
  EXPECT_EQ(update["schedule"]["trains"].size(), 46);

  json answer = Call("ReportEvent", json::parse(R"({"wait": true, "event": {
      "disturbance": {"train": "110", "segment": "b11", "duration": "600s"}}})"));
  EXPECT_EQ(answer["schedule"]["summary"]["totalDelay"], "26520s");
  EXPECT_EQ(answer["schedule"]["summary"]["quality"], "QUALITY_OPTIMAL");
  while (update["schedule"]["revision"] != answer["schedule"]["revision"]) {
    update = Read("WatchSchedule", *watch);
  }
  EXPECT_EQ(update["schedule"]["summary"], answer["schedule"]["summary"]);

  EXPECT_EQ(Call("WhatIf", {{"alternatives", 2}})["alternatives"].size(), 2);
  EXPECT_TRUE(Call("ListEvents", json::object())["events"][0]["recordedAt"].is_string());
}

}  // namespace
}  // namespace meetpass::test
