#pragma once

#include <google/protobuf/message.h>

#include <memory>
#include <random>
#include <string>
#include <vector>

#include "meetpass/v1/timetable.pb.h"

namespace meetpass::test {

// Makes messages of any type from their descriptors. Most values suit the timetable, so that
// requests get past validation and reach the solver; the others are as odd as a field allows.
class RandomRequests {
 public:
  RandomRequests(int seed, v1::Timetable timetable);

  // One in several is damaged on the wire, and may be no message of the type at all.
  std::unique_ptr<google::protobuf::Message> Make(const google::protobuf::Descriptor& type);

  int Below(int bound) { return static_cast<int>(random_() % bound); }
  bool OneIn(int count) { return Below(count) == 0; }

 private:
  using Field = google::protobuf::FieldDescriptor;
  using Message = google::protobuf::Message;

  void Fill(Message& message);
  // Sets the field, or adds to it.
  void Put(Message& message, const Field& field);
  // Changes one thing, at any depth.
  void Mutate(Message& message);
  std::unique_ptr<Message> Damage(const Message& message);
  std::string Text(const Field& field);
  std::string OddText();
  std::int64_t Number(const Field& field);
  bool IsWanted(const Field& field);

  template <typename Items>
  auto Any(const Items& items) {
    return items[Below(static_cast<int>(std::size(items)))];
  }

  std::mt19937 random_;
  const v1::Timetable timetable_;
  std::vector<std::string> event_ids_ = {"none"};
  // Of the request being made.
  bool wild_ = false;
  v1::Train train_;
  v1::Movement movement_;
};

}  // namespace meetpass::test
