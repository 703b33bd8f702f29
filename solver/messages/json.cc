#include "solver/messages/json.h"

#include <google/protobuf/util/json_util.h>

#include <memory>
#include <stdexcept>

#include "solver/messages/encoding.h"
#include "solver/messages/json_reader.h"

namespace meetpass::messages {

void ParseJson(std::string_view bytes, google::protobuf::Message& message) {
  Faults first;
  ParseJson(bytes, message, first);
}

void ParseJson(std::string_view bytes, google::protobuf::Message& message, Faults& faults) {
  const std::unique_ptr<google::protobuf::Message> parsed(message.New());
  ReadJsonMessage(DecodeText(bytes), *parsed, faults);
  message.GetReflection()->Swap(&message, parsed.get());
}

std::vector<v1::Event> ParseEvents(std::string_view bytes) {
  std::vector<v1::Event> events;
  ReadJsonMessages(DecodeText(bytes), "event",
                   [&]() -> google::protobuf::Message& { return events.emplace_back(); });
  return events;
}

std::string ToJson(const google::protobuf::Message& message) {
  std::string json;
  const auto status = google::protobuf::util::MessageToJsonString(message, &json);
  if (!status.ok()) throw std::runtime_error("cannot write JSON: " + status.ToString());
  return json;
}

}  // namespace meetpass::messages
