#include "tests/server/operation/random_request.h"

#include <google/protobuf/descriptor.h>
#include <google/protobuf/empty.pb.h>
#include <google/protobuf/unknown_field_set.h>

#include <array>
#include <limits>
#include <set>
#include <utility>

#include "solver/rail/clock_time.h"

namespace meetpass::test {

RandomRequests::RandomRequests(int seed, v1::Timetable timetable)
    : random_(seed), timetable_(std::move(timetable)) {}

std::unique_ptr<google::protobuf::Message> RandomRequests::Make(
    const google::protobuf::Descriptor& type) {
  wild_ = OneIn(4);
  train_ = Any(timetable_.trains());
  movement_ = Any(train_.movements());
  std::unique_ptr<Message> request(
      google::protobuf::MessageFactory::generated_factory()->GetPrototype(&type)->New());
  Fill(*request);
  return OneIn(10) ? Damage(*request) : std::move(request);
}

bool RandomRequests::IsWanted(const Field& field) {
  static const std::set<std::string> rare = {
      "replaces", "visit", "first_visit", "second_visit",   "other_visit", "nanos",
      "track",    "day",   "revision",    "after_revision", "service_date"};
  // A solve for the default of 10 s would make the test slow.
  if (field.name() == "time_limit") return false;
  if (wild_) return !OneIn(4);
  if (field.containing_type()->name() == "Settings") return OneIn(4);
  return !rare.contains(field.name()) || OneIn(8);
}

void RandomRequests::Fill(Message& message) {
  const google::protobuf::Descriptor& type = *message.GetDescriptor();
  if (&type == v1::Timetable::descriptor() || &type == v1::Train::descriptor()) {
    if (&type == v1::Train::descriptor()) {
      message.CopyFrom(train_);
      message.GetReflection()->SetString(&message, type.FindFieldByName("id"),
                                         "x" + std::to_string(Below(5)));
    } else {
      message.CopyFrom(timetable_);
    }
    for (int changes = Below(3); changes > 0; --changes) Mutate(message);
    return;
  }
  for (int i = 0; i < type.field_count(); ++i) {
    const Field& field = *type.field(i);
    if (field.real_containing_oneof() != nullptr || !IsWanted(field)) continue;
    for (int count = field.is_repeated() ? Below(4) : 1; count > 0; --count) Put(message, field);
  }
  for (int i = 0; i < type.real_oneof_decl_count(); ++i) {
    const auto& choice = *type.oneof_decl(i);
    if (!wild_ || !OneIn(4)) Put(message, *choice.field(Below(choice.field_count())));
  }
}

void RandomRequests::Put(Message& message, const Field& field) {
  using Reflection = google::protobuf::Reflection;
  const Reflection& reflection = *message.GetReflection();
  const auto put = [&](auto add, auto set, const auto& value) {
    (reflection.*(field.is_repeated() ? add : set))(&message, &field, value);
  };
  switch (field.cpp_type()) {
    case Field::CPPTYPE_MESSAGE:
      return Fill(field.is_repeated() ? *reflection.AddMessage(&message, &field)
                                      : *reflection.MutableMessage(&message, &field));
    case Field::CPPTYPE_STRING:
      return put(&Reflection::AddString, &Reflection::SetString,
                 wild_ && OneIn(5) ? OddText() : Text(field));
    case Field::CPPTYPE_ENUM:
      return put(&Reflection::AddEnumValue, &Reflection::SetEnumValue,
                 wild_ ? Number(field) : 1 + Below(field.enum_type()->value_count() - 1));
    case Field::CPPTYPE_BOOL:
      return put(&Reflection::AddBool, &Reflection::SetBool, OneIn(2));
    case Field::CPPTYPE_INT32:
      return put(&Reflection::AddInt32, &Reflection::SetInt32, Number(field));
    case Field::CPPTYPE_INT64:
      return put(&Reflection::AddInt64, &Reflection::SetInt64, Number(field));
    case Field::CPPTYPE_UINT32:
      return put(&Reflection::AddUInt32, &Reflection::SetUInt32, Number(field));
    case Field::CPPTYPE_UINT64:
      return put(&Reflection::AddUInt64, &Reflection::SetUInt64, Number(field));
    case Field::CPPTYPE_FLOAT:
      return put(&Reflection::AddFloat, &Reflection::SetFloat, Number(field));
    case Field::CPPTYPE_DOUBLE:
      return put(&Reflection::AddDouble, &Reflection::SetDouble,
                 OneIn(4) ? std::numeric_limits<double>::quiet_NaN() : Number(field));
  }
}

void RandomRequests::Mutate(Message& message) {
  const auto& reflection = *message.GetReflection();
  const Field& field =
      *message.GetDescriptor()->field(Below(message.GetDescriptor()->field_count()));
  const int size = field.is_repeated() ? reflection.FieldSize(message, &field) : 0;
  if (size > 0 && OneIn(4)) {
    reflection.SwapElements(&message, &field, Below(size), size - 1);
    if (OneIn(2)) reflection.RemoveLast(&message, &field);
  } else if (size > 0 && field.message_type() != nullptr && !OneIn(4)) {
    Mutate(*reflection.MutableRepeatedMessage(&message, &field, Below(size)));
  } else if (OneIn(4)) {
    reflection.ClearField(&message, &field);
  } else {
    Put(message, field);
  }
}

// The fields stay well-formed at the top, since a message has to carry them.
std::unique_ptr<google::protobuf::Message> RandomRequests::Damage(const Message& message) {
  auto damaged = std::make_unique<google::protobuf::Empty>();
  auto& fields = *damaged->GetReflection()->MutableUnknownFields(damaged.get());
  fields.ParseFromString(message.SerializeAsString());
  fields.AddVarint(1 + Below(6), random_());
  google::protobuf::UnknownField& victim = *fields.mutable_field(Below(fields.field_count()));
  if (victim.type() == google::protobuf::UnknownField::TYPE_LENGTH_DELIMITED) {
    std::string& bytes = *victim.mutable_length_delimited();
    bytes.replace(Below(static_cast<int>(bytes.size()) + 1), Below(3), Below(3),
                  static_cast<char>(random_()));
  }
  return damaged;
}

std::string RandomRequests::Text(const Field& field) {
  static const std::set<std::string> times = {"time", "from", "until", "start", "end"};
  const std::string& name = field.name();
  const auto has = [&](const char* part) { return name.find(part) != std::string::npos; };
  if (name == "territory") return timetable_.territory();
  if (name == "id") return event_ids_.emplace_back("e" + std::to_string(Below(1000)));
  if (name == "replaces" || name == "event") return Any(event_ids_);
  if (name == "train" || name == "first") return train_.id();
  if (has("train") || name == "second") return Any(timetable_.trains()).id();
  if (has("segment")) return OneIn(8) ? Any(timetable_.segments()).id() : movement_.segment();
  if (has("track")) return std::to_string(1 + Below(2));
  if (!times.contains(name)) return OddText();
  return rail::FormatClockTime(rail::ParseClockTime(movement_.start()).value() + Below(1800) +
                               (name == "until" ? 1200 : 0));
}

std::string RandomRequests::OddText() {
  return Any(std::to_array<std::string>(
      {"", " ", "*", "{}%s%n", "00:00", "999:59:59", "-1:00", "2026-02-30", "../a", "\x1b[2J\n",
       std::string(1, '\0'), "Città 𝄞", std::string(128, 'a'), std::string(70'000, 'a')}));
}

std::int64_t RandomRequests::Number(const Field& field) {
  using Wide = std::numeric_limits<std::int64_t>;
  using Narrow = std::numeric_limits<std::int32_t>;
  if (wild_ && OneIn(2)) {
    return Any(std::to_array<std::int64_t>(
        {0, -1, 86'400, 999'999'999, Narrow::max(), Narrow::min(), Wide::max(), Wide::min()}));
  }
  return field.name() == "seconds" ? 1 + Below(1800) : Below(4);
}

}  // namespace meetpass::test
