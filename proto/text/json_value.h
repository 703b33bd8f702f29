#pragma once

#include <google/protobuf/message.h>

#include <cstdint>
#include <string>

namespace meetpass::text {

// A JSON string, number or boolean.
struct JsonValue {
  enum class Type : std::uint8_t { kString, kNumber, kBoolean };

  Type type = Type::kString;
  std::string text;  // Without quotes or escapes.
};

// Whether JSON gives one value of the field as an object; a duration is a message, but is not.
bool IsJsonObject(const google::protobuf::FieldDescriptor& field);

// What one value of the field looks like, for an error: "text in double quotes".
std::string DescribeJsonValue(const google::protobuf::FieldDescriptor& field);

// Sets the field, or adds to it if it is repeated. Throws rail::InputError if the value does not
// fit.
void SetJsonValue(google::protobuf::Message& message,
                  const google::protobuf::FieldDescriptor& field, JsonValue value);

}  // namespace meetpass::text
