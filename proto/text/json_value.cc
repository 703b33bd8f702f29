#include "proto/text/json_value.h"

#include <absl/strings/numbers.h>
#include <absl/strings/str_join.h>
#include <absl/time/time.h>
#include <fmt/format.h>
#include <google/protobuf/duration.pb.h>
#include <google/protobuf/timestamp.pb.h>
#include <google/protobuf/util/time_util.h>

#include <cmath>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include "proto/text/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::text {
namespace {

using google::protobuf::Duration;
using google::protobuf::FieldDescriptor;
using google::protobuf::Message;
using google::protobuf::Reflection;
using google::protobuf::Timestamp;

template <typename Integer>
std::optional<Integer> ToInteger(const std::string& text) {
  Integer value = 0;
  if (absl::SimpleAtoi(text, &value)) return value;
  // JSON has one kind of number: 3500.0 and 3.5e3 are whole.
  double real = 0;
  if (absl::SimpleAtod(text, &real) && std::abs(real) < 1e15 && real == std::trunc(real) &&
      std::in_range<Integer>(static_cast<std::int64_t>(real))) {
    return static_cast<Integer>(real);
  }
  return std::nullopt;
}

std::optional<double> ToDouble(const std::string& text) {
  double value = 0;
  return absl::SimpleAtod(text, &value) ? std::optional(value) : std::nullopt;
}

std::optional<int> ToEnum(const FieldDescriptor& field, const JsonValue& value) {
  const auto* known = field.enum_type()->FindValueByName(value.text);
  if (const auto number = ToInteger<int>(value.text)) {
    known = field.enum_type()->FindValueByNumber(*number);
  }
  return known == nullptr ? std::nullopt : std::optional(known->number());
}

// Protobuf's form is a number of seconds and an "s". Abseil reads that, and other units too.
std::optional<Duration> ToDuration(const std::string& text) {
  absl::Duration parsed;
  if (!text.ends_with('s') || text.find_first_not_of("-.0123456789") != text.size() - 1 ||
      !absl::ParseDuration(text, &parsed)) {
    return std::nullopt;
  }
  Duration duration;
  duration.set_seconds(absl::IDivDuration(parsed, absl::Seconds(1), &parsed));
  duration.set_nanos(static_cast<std::int32_t>(absl::ToInt64Nanoseconds(parsed)));
  return duration;
}

bool Store(Message& message, const FieldDescriptor& field, JsonValue& value) {
  const Reflection& reflection = *message.GetReflection();
  const auto store = [&](auto parsed, auto set, auto add) {
    if (!parsed) return false;
    (reflection.*(field.is_repeated() ? add : set))(&message, &field, std::move(*parsed));
    return true;
  };
  const bool is_boolean = value.type == JsonValue::Type::kBoolean;
  switch (field.cpp_type()) {
    case FieldDescriptor::CPPTYPE_STRING:
      return value.type == JsonValue::Type::kString &&
             store(std::optional(std::move(value.text)), &Reflection::SetString,
                   &Reflection::AddString);
    case FieldDescriptor::CPPTYPE_BOOL:
      return is_boolean &&
             store(std::optional(value.text == "true"), &Reflection::SetBool, &Reflection::AddBool);
    case FieldDescriptor::CPPTYPE_INT32:
      return store(ToInteger<int32_t>(value.text), &Reflection::SetInt32, &Reflection::AddInt32);
    case FieldDescriptor::CPPTYPE_INT64:
      return store(ToInteger<int64_t>(value.text), &Reflection::SetInt64, &Reflection::AddInt64);
    case FieldDescriptor::CPPTYPE_UINT32:
      return store(ToInteger<uint32_t>(value.text), &Reflection::SetUInt32, &Reflection::AddUInt32);
    case FieldDescriptor::CPPTYPE_UINT64:
      return store(ToInteger<uint64_t>(value.text), &Reflection::SetUInt64, &Reflection::AddUInt64);
    case FieldDescriptor::CPPTYPE_FLOAT:
      return store(ToDouble(value.text), &Reflection::SetFloat, &Reflection::AddFloat);
    case FieldDescriptor::CPPTYPE_DOUBLE:
      return store(ToDouble(value.text), &Reflection::SetDouble, &Reflection::AddDouble);
    case FieldDescriptor::CPPTYPE_ENUM:
      return store(ToEnum(field, value), &Reflection::SetEnumValue, &Reflection::AddEnumValue);
    case FieldDescriptor::CPPTYPE_MESSAGE:
      break;
  }
  if (field.message_type() == Timestamp::descriptor()) {
    Timestamp timestamp;
    if (!google::protobuf::util::TimeUtil::FromString(value.text, &timestamp)) return false;
    reflection.MutableMessage(&message, &field)->CopyFrom(timestamp);
    return true;
  }
  const auto duration = IsJsonObject(field) ? std::nullopt : ToDuration(value.text);
  if (!duration) return false;
  (field.is_repeated() ? reflection.AddMessage(&message, &field)
                       : reflection.MutableMessage(&message, &field))
      ->CopyFrom(*duration);
  return true;
}

}  // namespace

bool IsJsonObject(const FieldDescriptor& field) {
  return field.message_type() != nullptr && field.message_type() != Duration::descriptor() &&
         field.message_type() != Timestamp::descriptor();
}

std::string DescribeJsonValue(const FieldDescriptor& field) {
  switch (field.cpp_type()) {
    case FieldDescriptor::CPPTYPE_STRING:
      return "text in double quotes";
    case FieldDescriptor::CPPTYPE_BOOL:
      return "true or false";
    case FieldDescriptor::CPPTYPE_INT32:
    case FieldDescriptor::CPPTYPE_INT64:
      return "a whole number";
    case FieldDescriptor::CPPTYPE_UINT32:
      return fmt::format("a whole number from 0 to {}", std::numeric_limits<uint32_t>::max());
    case FieldDescriptor::CPPTYPE_UINT64:
      return "a whole number that is not negative";
    case FieldDescriptor::CPPTYPE_FLOAT:
    case FieldDescriptor::CPPTYPE_DOUBLE:
      return "a number";
    case FieldDescriptor::CPPTYPE_ENUM: {
      std::vector<std::string> names;  // Without the first, which stands for "unspecified".
      for (int i = 1; i < field.enum_type()->value_count(); ++i) {
        names.push_back(Quote(field.enum_type()->value(i)->name()));
      }
      return "one of " + absl::StrJoin(names, ", ");
    }
    case FieldDescriptor::CPPTYPE_MESSAGE:
      break;
  }
  if (field.message_type() == Timestamp::descriptor()) {
    return R"(a date and time, such as "2024-02-29T07:05:00Z")";
  }
  return IsJsonObject(field) ? "an object in { }" : R"(a duration in seconds, such as "600s")";
}

void SetJsonValue(Message& message, const FieldDescriptor& field, JsonValue value) {
  if (Store(message, field, value)) return;
  throw rail::InputError(fmt::format(
      "{} is {}; it must be {}", Quote(field.json_name()),
      value.type == JsonValue::Type::kString ? Quote(value.text) : value.text.substr(0, 40),
      DescribeJsonValue(field)));
}

}  // namespace meetpass::text
