#include "proto/translation/lookup.h"

#include <fmt/format.h>
#include <unicode/normalizer2.h>
#include <unicode/unistr.h>

#include <algorithm>
#include <optional>
#include <stdexcept>
#include <vector>

#include "proto/text/fields.h"
#include "proto/text/quoting.h"
#include "solver/rail/input_error.h"
#include "solver/rail/routes.h"

namespace meetpass::translation {
namespace {

using rail::InputError;

// The same for every case of the letters, and whether accents are stored with them or apart.
icu::UnicodeString FoldCase(std::string_view text) {
  UErrorCode status = U_ZERO_ERROR;
  const icu::Normalizer2* const normalizer = icu::Normalizer2::getNFKCCasefoldInstance(status);
  if (U_FAILURE(status)) throw std::runtime_error(fmt::format("ICU: {}", u_errorName(status)));
  return normalizer->normalize(icu::UnicodeString::fromUTF8(text), status);
}

template <typename Matches>
std::optional<rail::SegmentIndex> FindByName(const rail::Timetable& timetable,
                                             std::string_view name, Matches matches) {
  std::optional<rail::SegmentIndex> found;
  std::vector<std::string_view> ids;
  for (rail::SegmentIndex index = 0; index < std::ssize(timetable.segments); ++index) {
    if (!matches(timetable.segments[index].name)) continue;
    found = index;
    ids.emplace_back(timetable.segments[index].id);
  }
  if (ids.size() > 1) {
    throw InputError(fmt::format("segment {} is ambiguous; use one of the ids {}",
                                 text::Quote(name), text::QuoteAll(ids)));
  }
  return found;
}

std::string Describe(const rail::Segment& segment) {
  return segment.name.empty() ? segment.id : fmt::format("{} ({})", segment.id, segment.name);
}

// In the order in which visits count them.
std::vector<rail::MovementIndex> Passes(const rail::Train& train, rail::SegmentIndex segment) {
  std::vector<rail::MovementIndex> passes;
  for (rail::MovementIndex i = 0, count = train.CountMovements(); i < count; ++i) {
    if (train.MovementAt(i).segment == segment) passes.push_back(i);
  }
  if (train.diversion() != nullptr) {
    std::ranges::sort(passes, {}, [&](rail::MovementIndex i) {
      return rail::Renumber(train, i, rail::kTimetabledRoute);
    });
  }
  return passes;
}

}  // namespace

rail::TrainIndex FindTrain(const rail::Timetable& timetable, std::string_view id) {
  const auto found = std::ranges::find(timetable.trains, id, &rail::Train::id);
  if (found != timetable.trains.end()) {
    return static_cast<rail::TrainIndex>(found - timetable.trains.begin());
  }
  std::vector<std::string_view> ids;
  ids.reserve(timetable.trains.size());
  for (const rail::Train& train : timetable.trains) ids.emplace_back(train.id);
  const std::string suggestion = text::DidYouMean(id, ids);
  throw InputError(
      fmt::format("train {} is not in the timetable{}", text::Quote(id),
                  suggestion.empty() ? "; its trains are " + text::QuoteAll(ids) : suggestion),
      InputError::Kind::kNotFound);
}

rail::SegmentIndex FindSegment(const rail::Timetable& timetable, std::string_view id_or_name) {
  const auto found = std::ranges::find(timetable.segments, id_or_name, &rail::Segment::id);
  if (found != timetable.segments.end()) {
    return static_cast<rail::SegmentIndex>(found - timetable.segments.begin());
  }
  if (!id_or_name.empty() && id_or_name.size() <= text::kMaxNameBytes) {
    const auto exactly = [&](std::string_view name) { return name == id_or_name; };
    if (const auto index = FindByName(timetable, id_or_name, exactly)) return *index;
    const icu::UnicodeString folded = FoldCase(id_or_name);
    const auto in_any_case = [&](std::string_view name) {
      return !name.empty() && FoldCase(name) == folded;
    };
    if (const auto index = FindByName(timetable, id_or_name, in_any_case)) return *index;
  }
  std::vector<std::string_view> ids;
  ids.reserve(timetable.segments.size());
  for (const rail::Segment& segment : timetable.segments) ids.emplace_back(segment.id);
  std::vector<std::string_view> ids_and_names = ids;
  for (const rail::Segment& segment : timetable.segments) ids_and_names.emplace_back(segment.name);
  const std::string suggestion = text::DidYouMean(id_or_name, ids_and_names);
  throw InputError(
      fmt::format("segment {} is not in the timetable{}", text::Quote(id_or_name),
                  suggestion.empty() ? "; its segments are " + text::QuoteAll(ids) : suggestion),
      InputError::Kind::kNotFound);
}

rail::TrackIndex FindTrack(const rail::Segment& segment, std::string_view id) {
  const auto found = std::ranges::find(segment.tracks, id, &rail::Track::id);
  if (found != segment.tracks.end()) {
    return static_cast<rail::TrackIndex>(found - segment.tracks.begin());
  }
  std::vector<std::string_view> ids;
  ids.reserve(segment.tracks.size());
  for (const rail::Track& track : segment.tracks) ids.emplace_back(track.id);
  throw InputError(fmt::format("track {} is not in segment {}; its tracks are {}", text::Quote(id),
                               text::Quote(segment.id), text::QuoteAll(ids)),
                   InputError::Kind::kNotFound);
}

rail::MovementIndex FindMovement(const rail::Timetable& timetable, rail::TrainIndex train,
                                 std::string_view segment, std::uint32_t visit, bool with_legs) {
  const rail::SegmentIndex index = FindSegment(timetable, segment);
  const auto& movements = timetable.trains[train].movements;
  std::vector<rail::MovementIndex> passes = Passes(timetable.trains[train], index);
  if (!with_legs) std::erase_if(passes, [&](int i) { return i >= std::ssize(movements); });
  if (visit == 0 && passes.size() == 1) return passes.front();
  if (visit > 0 && visit <= passes.size()) return passes[visit - 1];
  if (passes.size() == 1) {
    throw InputError(fmt::format("train {} passes segment {} once; leave out visit {}",
                                 timetable.trains[train].id, text::Quote(segment), visit));
  }
  if (!passes.empty()) {
    throw InputError(fmt::format(
        "train {0} passes segment {1} {2} times{3}; give a visit from 1 to {2}",
        timetable.trains[train].id, text::Quote(segment), passes.size(),
        timetable.trains[train].IsOnRoute(passes.back()) ? "" : ", its diversions included"));
  }
  std::vector<std::string_view> route;
  route.reserve(movements.size());
  for (const auto& movement : movements)
    route.emplace_back(timetable.segments[movement.segment].id);
  throw InputError(fmt::format("train {} does not run through segment {}; it runs from {} to {}{}",
                               timetable.trains[train].id, text::Quote(segment),
                               Describe(timetable.segments[movements.front().segment]),
                               Describe(timetable.segments[movements.back().segment]),
                               text::DidYouMean(segment, route)),
                   InputError::Kind::kNotFound);
}

std::uint32_t VisitNumber(const rail::Timetable& timetable, rail::Visit visit) {
  const auto passes = Passes(timetable.trains[visit.train], timetable.MovementOf(visit).segment);
  return passes.size() == 1 ? 0 : std::ranges::find(passes, visit.movement) - passes.begin() + 1;
}

}  // namespace meetpass::translation
