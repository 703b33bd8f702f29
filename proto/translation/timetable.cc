#include "proto/translation/timetable.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <set>
#include <unordered_map>
#include <utility>
#include <vector>

#include "proto/text/fields.h"
#include "proto/text/quoting.h"
#include "proto/text/service_day.h"
#include "proto/translation/lookup.h"
#include "proto/translation/network.h"
#include "proto/translation/train.h"
#include "solver/rail/input_error.h"

namespace meetpass::translation {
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
  check([&] {
    link.least = text::ToSeconds("least duration", message.least_duration(), kMaxLinkTime);
  });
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
  check([&] {
    link.transfer = text::ToSeconds("transfer time", message.transfer_time(), kMaxLinkTime);
  });
  check([&] {
    link.longest_wait = text::ToSeconds("longest wait", message.longest_wait(), kMaxLinkTime);
  });
}

// No two may have the same ends.
template <typename Link>
std::vector<Link> ToLinks(std::string_view kind, const auto& messages, const FindById& find_train,
                          const rail::Timetable& timetable, text::Faults& faults) {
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

// To suggest an id means comparing all the others, so past this many faults none is suggested.
constexpr size_t kMostSuggestions = 500;
constexpr rail::Seconds kMaxRounding = 5 * rail::kMinute;
// In place of the index of a train that a fault has made unusable.
constexpr int kLeftOut = -1;

// The ids of one kind of item, which must be sound and distinct.
struct Ids {
  Ids(std::string_view kind, const auto& items, text::Faults& faults,
      const std::string& within = "") {
    index.reserve(items.size());
    for (int i = 0; i < items.size(); ++i) {
      const std::string& id = items[i].id();
      const auto entry = index.emplace(id, i);
      const auto check = [&] {
        text::CheckId(fmt::format("{} number {}: id", kind, i + 1), id);
        if (entry.second) return;
        throw InputError(fmt::format("{0} id {1} is used twice, by {0}s number {2} and {3}", kind,
                                     text::Quote(id), entry.first->second + 1, i + 1));
      };
      sound.push_back(faults.Check(check, "{}", within));
      names.push_back(sound.back() ? fmt::format("{} {}", kind, id)
                                   : fmt::format("{} number {}", kind, i + 1));
    }
  }

  std::unordered_map<std::string_view, int> index;
  std::vector<bool> sound;
  std::vector<std::string> names;  // "train 110", or "train number 4" if its id is not sound.
};

class TimetableReader {
 public:
  TimetableReader(const v1::Timetable& message, text::Faults& faults)
      : message_(message), faults_(faults) {}

  rail::Timetable Read() && {
    faults_.Check([&] { text::CheckId("territory", message_.territory()); });
    faults_.Check([&] { text::CheckName("name", message_.name()); });
    faults_.Check([&] { text::CheckServiceDate(message_.service_date()); });
    faults_.Check([&] { text::CheckTimeZone(message_.time_zone()); });
    if (!CheckCounts()) return {};
    timetable_.territory = message_.territory();
    timetable_.safety = ToSafetyTimes(message_.safety(), "");
    ReadTolerances();

    const Ids segments("segment", message_.segments(), faults_);
    for (int i = 0; i < message_.segments_size(); ++i)
      timetable_.segments.push_back(ToSegment(message_.segments(i), segments.names[i]));
    const FindById find_segment = [&](const std::string& id) { return FindSegment(segments, id); };

    Ids trains("train", message_.trains(), faults_);
    for (int i = 0; i < message_.trains_size(); ++i) {
      const v1::Train& message = message_.trains(i);
      auto train = ReadTrain(message, trains.names[i], timetable_.segments, find_segment, faults_);
      int& index = trains.index[message.id()];
      if (index != i) continue;
      index = train && trains.sound[i] ? static_cast<int>(timetable_.trains.size()) : kLeftOut;
      if (index != kLeftOut) timetable_.trains.push_back(std::move(*train));
    }
    const FindById find_train = [&](const std::string& id) { return FindTrain(trains, id); };

    AddLinks(message_, find_train, timetable_, faults_);
    const Ids junctions("junction", message_.junctions(), faults_);
    for (int i = 0; i < message_.junctions_size(); ++i)
      AddJunction(message_.junctions(i), junctions.names[i], find_segment, timetable_, faults_);
    CheckJoinedSegments(timetable_, faults_);
    const Ids diversions("diversion", message_.diversions(), faults_);
    for (int i = 0; i < message_.diversions_size(); ++i) {
      AddDiversion(message_.diversions(i), diversions.names[i], find_segment, find_train,
                   timetable_, faults_);
    }
    return std::move(timetable_);
  }

 private:
  // False if the timetable is too large to be read any further.
  bool CheckCounts() {
    std::int64_t movements = 0;
    for (const v1::Train& train : message_.trains()) movements += train.movements_size();
    for (const v1::Diversion& diversion : message_.diversions())
      movements += std::int64_t{diversion.trains_size()} * diversion.legs_size();
    bool fits = true;
    const auto check = [&](std::string_view items, std::int64_t count, int most) {
      if (count <= most) return;
      faults_.Add(
          InputError(fmt::format("the timetable has {} {}; the limit is {}", count, items, most)));
      fits = false;
    };
    if (message_.segments().empty()) faults_.Add(InputError("the timetable has no segments"));
    check("segments", message_.segments_size(), kMaxSegments);
    if (message_.trains().empty()) faults_.Add(InputError("the timetable has no trains"));
    check("trains", message_.trains_size(), kMaxTrains);
    check("movements", movements, kMaxMovements);
    check("turnarounds", message_.turnarounds_size(), kMaxTurnarounds);
    check("connections", message_.connections_size(), kMaxConnections);
    check("junctions", message_.junctions_size(), kMaxJunctions);
    check("diversions", message_.diversions_size(), kMaxDiversions);
    return fits;
  }

  void ReadTolerances() {
    const auto read = [&](std::string_view field, const auto& duration, rail::Seconds most) {
      rail::Seconds seconds = 0;
      faults_.Check([&] { seconds = text::ToSeconds(field, duration, most); });
      return seconds;
    };
    timetable_.reordering_threshold =
        read("reordering threshold", message_.reordering_threshold(), text::kMaxSpan);
    if (!message_.has_reporting()) return;
    const v1::Reporting& reporting = message_.reporting();
    timetable_.reporting = {read("reporting.rounding", reporting.rounding(), kMaxRounding),
                            read("reporting.latency", reporting.latency(), text::kMaxSpan),
                            read("reporting.mostEarly", reporting.most_early(), text::kMaxSpan)};
  }

  // The timetable's, but for those that are given.
  rail::SafetyTimes ToSafetyTimes(const v1::SafetyTimes& message, const std::string& item) {
    rail::SafetyTimes times = timetable_.safety;
    const auto read = [&](std::string_view field, const auto& duration, rail::Seconds& time) {
      faults_.Check([&] { time = text::ToSeconds(field, duration, kMaxSafetyTime); }, "{}", item);
    };
    if (message.has_meeting()) read("meeting safety time", message.meeting(), times.meeting);
    if (message.has_following())
      read("following safety time", message.following(), times.following);
    return times;
  }

  // It has no tracks if there is a fault in them.
  rail::Segment ToSegment(const v1::Segment& message, const std::string& item) {
    const auto check = [&](const auto& part) { return faults_.Check(part, "{}", item); };
    rail::Segment segment{.id = message.id(), .length_meters = message.length_meters()};
    if (check([&] { text::CheckName("name", message.name()); })) segment.name = message.name();
    check([&] {
      if (v1::SegmentKind_IsValid(message.kind())) return;
      throw InputError(
          fmt::format("kind {} is not known; use SEGMENT_KIND_STATION or SEGMENT_KIND_CONNECTION",
                      static_cast<int>(message.kind())));
    });
    if (message.kind() == v1::SEGMENT_KIND_CONNECTION)
      segment.kind = rail::SegmentKind::kConnection;
    segment.tracks_assumed = message.tracks_assumed();
    check([&] {
      static_assert(static_cast<int>(rail::ReportedMoves::kBoth) == v1::ReportedMoves_MAX);
      if (!v1::ReportedMoves_IsValid(message.reports())) {
        throw InputError(
            fmt::format("reports {} is not known; use REPORTED_MOVES_NONE, _ARRIVALS, "
                        "_DEPARTURES or _BOTH",
                        static_cast<int>(message.reports())));
      }
      segment.reports = static_cast<rail::ReportedMoves>(message.reports());
    });
    const size_t earlier_faults = faults_.list().size();
    const bool has_tracks = check([&] {
      if (message.tracks().empty()) throw InputError("it has no tracks");
      if (message.tracks_size() <= rail::kMaxTracksPerSegment) return;
      throw InputError(fmt::format("it has {} tracks; the limit is {}", message.tracks_size(),
                                   rail::kMaxTracksPerSegment));
    });
    if (has_tracks) {
      const Ids tracks("track", message.tracks(), faults_, item);
      for (const v1::Track& track : message.tracks())
        check([&] { segment.tracks.push_back({track.id(), ToDirection(track.direction())}); });
    }
    if (faults_.list().size() > earlier_faults) segment.tracks.clear();
    if (message.has_safety()) segment.safety = ToSafetyTimes(message.safety(), item);
    return segment;
  }

  bool Suggests() const { return faults_.list().size() < kMostSuggestions; }

  rail::SegmentIndex FindSegment(const Ids& segments, const std::string& id) const {
    if (id.empty()) throw InputError("segment is missing");
    if (const auto found = segments.index.find(id); found != segments.index.end()) {
      if (timetable_.segments[found->second].tracks.empty()) throw text::Faults::AlreadyListed();
      return found->second;
    }
    throw InputError(fmt::format("segment {} is not in the timetable{}", text::Quote(id),
                                 Suggests() ? SuggestSegment(id) : ""));
  }

  std::string SuggestSegment(const std::string& id) const {
    std::vector<std::string_view> ids;
    for (const rail::Segment& segment : timetable_.segments) {
      if (segment.name == id) return " as an id; did you mean " + text::Quote(segment.id) + "?";
      ids.emplace_back(segment.id);
    }
    return text::DidYouMean(id, ids);
  }

  rail::TrainIndex FindTrain(const Ids& trains, const std::string& id) const {
    if (const auto found = trains.index.find(id); found != trains.index.end()) {
      if (found->second == kLeftOut) throw text::Faults::AlreadyListed();
      return found->second;
    }
    if (Suggests() && !timetable_.trains.empty()) return translation::FindTrain(timetable_, id);
    throw InputError(fmt::format("train {} is not in the timetable", text::Quote(id)));
  }

  const v1::Timetable& message_;
  text::Faults& faults_;
  rail::Timetable timetable_;
};

}  // namespace

void AddLinks(const v1::Timetable& message, const FindById& find_train, rail::Timetable& timetable,
              text::Faults& faults) {
  timetable.turnarounds =
      ToLinks<rail::Turnaround>("turnaround", message.turnarounds(), find_train, timetable, faults);
  timetable.connections = ToLinks<rail::PassengerConnection>("connection", message.connections(),
                                                             find_train, timetable, faults);
}

rail::Timetable ToTimetable(const v1::Timetable& message, text::Faults& faults) {
  return TimetableReader(message, faults).Read();
}

rail::Timetable ToTimetable(const v1::Timetable& message) {
  try {
    text::Faults first;
    return ToTimetable(message, first);
  } catch (const InputError& error) {
    throw InputError(error.what());  // What a timetable lacks makes it invalid.
  }
}

}  // namespace meetpass::translation
