#include "solver/messages/links.h"

#include <fmt/format.h>

#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "solver/messages/fields.h"

namespace meetpass::messages {
namespace {

using rail::FormatClockTime;
using rail::InputError;

using TrainPair = std::pair<rail::TrainIndex, rail::TrainIndex>;

// Here and below, `check` runs one check of the link, and says whether it passed.
std::optional<TrainPair> FindTrains(const auto& message, const FindById& find_train,
                                    const auto& check) {
  const auto find = [&](std::string_view field, const std::string& id, rail::TrainIndex& train) {
    return check([&] {
      if (id.empty()) throw InputError(fmt::format("{} is missing", field));
      train = find_train(id);
    });
  };
  TrainPair trains;
  const bool has_from = find("fromTrain", message.from_train(), trains.first);
  const bool has_to = find("toTrain", message.to_train(), trains.second);
  const auto are_two = [&] {
    if (trains.first != trains.second) return;
    throw InputError(fmt::format("it names train {} twice; name two trains", message.to_train()));
  };
  if (!has_from || !has_to || !check(are_two)) return std::nullopt;
  return trains;
}

void CheckFollows(const rail::Train& from, const rail::Train& to) {
  const rail::Seconds start = to.movements.front().start;
  if (start >= from.movements.back().end && start > from.movements.front().start) return;
  throw InputError(fmt::format(
      "train {} starts at {}, but train {} runs from {} to {}; toTrain must start after that",
      to.id, FormatClockTime(start), from.id, FormatClockTime(from.movements.front().start),
      FormatClockTime(from.movements.back().end)));
}

void Read(const v1::Turnaround& message, std::optional<TrainPair> trains,
          const rail::Timetable& timetable, const auto& check, rail::Turnaround& link) {
  if (trains) {
    link = {.from = trains->first, .to = trains->second};
    check([&] { CheckFollows(timetable.trains[link.from], timetable.trains[link.to]); });
  }
  check([&] { link.least = ToSeconds("least duration", message.least_duration(), kMaxLinkTime); });
}

void Read(const v1::PassengerConnection& message, std::optional<TrainPair> trains,
          const rail::Timetable& timetable, const auto& check, rail::PassengerConnection& link) {
  const bool has_segment = check([&] {
    if (message.segment().empty()) throw InputError("segment is missing");
    FindSegment(timetable, message.segment());
  });
  const auto visit = [&](rail::TrainIndex train, std::uint32_t number) {
    return rail::Visit{train, FindMovement(timetable, train, message.segment(), number)};
  };
  if (trains && has_segment) {
    check([&] { link.from = visit(trains->first, message.from_visit()); });
    check([&] { link.to = visit(trains->second, message.to_visit()); });
  }
  check([&] { link.transfer = ToSeconds("transfer time", message.transfer_time(), kMaxLinkTime); });
  check(
      [&] { link.longest_wait = ToSeconds("longest wait", message.longest_wait(), kMaxLinkTime); });
}

// No two may have the same ends.
template <typename Link>
std::vector<Link> ToLinks(std::string_view kind, const auto& messages, const FindById& find_train,
                          const rail::Timetable& timetable, Faults& faults) {
  std::vector<Link> links;
  std::set<std::pair<decltype(Link::from), decltype(Link::to)>> ends;
  for (int i = 0; i < messages.size(); ++i) {
    bool sound = true;
    const auto check = [&](const auto& part) {
      const bool passed = faults.Check(part, "{} {}", kind, i + 1);
      sound = sound && passed;
      return passed;
    };
    Link link;
    Read(messages[i], FindTrains(messages[i], find_train, check), timetable, check, link);
    if (!sound) continue;
    check([&] {
      if (!ends.emplace(link.from, link.to).second) {
        throw InputError(fmt::format("there is one from train {} to train {} already; keep one",
                                     messages[i].from_train(), messages[i].to_train()));
      }
      links.push_back(link);
    });
  }
  return links;
}

}  // namespace

void AddLinks(const v1::Timetable& message, const FindById& find_train, rail::Timetable& timetable,
              Faults& faults) {
  timetable.turnarounds =
      ToLinks<rail::Turnaround>("turnaround", message.turnarounds(), find_train, timetable, faults);
  timetable.connections = ToLinks<rail::PassengerConnection>("connection", message.connections(),
                                                             find_train, timetable, faults);
}

}  // namespace meetpass::messages
