#include "solver/advice/vetting.h"

#include <fmt/format.h>

#include <algorithm>
#include <string>
#include <vector>

#include "solver/day/diversions/routed_day.h"
#include "solver/rail/wording.h"

namespace meetpass::advice {
namespace {

using rail::Visit;

[[noreturn]] void Refuse(const std::string& reason) {
  throw rail::InputError("the override cannot be met: " + reason, rail::InputError::Kind::kClash);
}

// "110 entered b11 at 08:05 and left it at 08:12".
std::string Whereabouts(const rail::Timetable& timetable, const day::Progress& progress,
                        Visit visit) {
  const std::string& id = timetable.trains[visit.train].id;
  if (progress.happened == 0) return id + " has not started";
  const int movement = std::min<int>(visit.movement, progress.happened - 1);
  std::string text = fmt::format(
      "{} {} {} at {}", id, movement < progress.known ? "entered" : "is presumed to have entered",
      timetable.SegmentOf({visit.train, movement}).label(),
      rail::ShortTime(progress.course.at(movement)));
  const auto& tracks = timetable.SegmentOf({visit.train, movement}).tracks;
  if (tracks.size() > 1) text += " on track " + tracks[progress.course.tracks[movement]].id;
  if (progress.Ended(movement))
    text += " and left it at " + rail::ShortTime(progress.course.at(movement + 1));
  return text;
}

// Of the demands that outrank the pin, a least set that still rules it out.
std::vector<day::Demand> Clashing(const day::Evidence& evidence, const day::Preparation& prepared,
                                  const day::Demand& pin, const engine::KeepGoing& in_time) {
  std::vector<day::Demand> demands = {pin};
  std::ranges::copy_if(prepared.kept, std::back_inserter(demands),
                       [&](const day::Demand& demand) { return demand.kind <= pin.kind; });
  for (size_t i = demands.size() - 1; i > 0 && in_time(); --i) {
    std::vector<day::Demand> fewer = demands;
    fewer.erase(fewer.begin() + static_cast<std::ptrdiff_t>(i));
    if (!TryInstance(evidence, prepared.past, fewer, {in_time, in_time}))
      demands = std::move(fewer);
  }
  demands.erase(demands.begin());
  return demands;
}

// The day has put the train on a route through the movement if it could.
void VetRoute(const day::RoutedDay& day, Visit visit) {
  const rail::Train& train = day.timetable().trains[visit.train];
  const day::Progress& progress = day.prepared().past.trains[visit.train];
  if (train.IsOnRoute(visit.movement)) return;
  const rail::RouteSet through = rail::RoutesThrough(train, visit.movement);
  const int fork = rail::ForkOf(train, train.route, rail::FirstOf(through));
  if (!progress.Runs(fork)) return;
  const std::string refusal =
      fmt::format("{} cannot go by {}", train.id, day.timetable().SegmentOf(visit).label());
  if (progress.Started(fork)) {
    Refuse(fmt::format("{}, since {}", refusal,
                       Whereabouts(day.timetable(), progress, {visit.train, fork})));
  }
  for (const rail::Event* event : day.situation().news(visit.train).events) {
    for (const Visit other : day::WaypointsOf(*event)) {
      if (other.train == visit.train &&
          (rail::RoutesThrough(train, other.movement) & through).none()) {
        Refuse(fmt::format("{}, since {} has it {}; lift that first", refusal, rail::NameOf(*event),
                           At(day.timetable().SegmentOf(other))));
      }
    }
  }
  Refuse(refusal + ", given its other overrides and where the trains are");
}

void VetHold(const day::Evidence& evidence, Visit visit) {
  const rail::Timetable& timetable = *evidence.situation.timetable();
  const rail::TrainNews& news = evidence.situation.news(visit.train);
  const std::string& id = timetable.trains[visit.train].id;
  const std::string& place = timetable.SegmentOf(visit).label();
  if (visit.movement >= news.movements)
    Refuse(fmt::format("{} does not run as far as {}", id, place));
  if (visit.movement + 1 < news.moves_known) {
    Refuse(fmt::format("{} has left {}, by {}", id, place, rail::NameOf(*news.last_report())));
  }
  const day::Progress progress = day::ReconstructPast(evidence).trains[visit.train];
  if (!progress.Ended(visit.movement) ||
      progress.course.at(visit.movement + 1) >=
          *evidence.situation.now() - evidence.settings.report_grace) {
    return;
  }
  Refuse(fmt::format(
      "{} is presumed to have left {} at {}; if it is still there, report a disturbance instead",
      id, place, rail::ShortTime(progress.course.at(visit.movement + 1))));
}

}  // namespace

void RefuseAsTooSlow() {
  throw rail::VettingTimeout(
      fmt::format("the override could not be checked within {} s, which is the "
                  "limit; lift those that are no longer needed, and try again",
                  kVettingTime.count()));
}

void VetOverride(const day::Evidence& before, rail::Event event,
                 std::chrono::steady_clock::time_point deadline) {
  // Merely stopping would let the verdict depend on the machine's speed.
  const engine::KeepGoing in_time = [deadline] {
    if (std::chrono::steady_clock::now() > deadline) RefuseAsTooSlow();
    return true;
  };
  // A hold is advice, so it is judged by the past that there would be without it.
  if (auto* const hold = std::get_if<rail::Hold>(&event.kind)) hold->until = 0;
  rail::Situation situation = before.situation;
  situation.Apply(event);
  const day::RoutedDay::Terms terms{situation,
                                    before.settings,
                                    before.reopens_past || !event.replaces.empty(),
                                    {},
                                    {in_time, in_time}};
  const day::RoutedDay day(terms, before.published);
  const day::Evidence evidence = day.evidence();
  const rail::Timetable& timetable = day.timetable();
  const day::Preparation& prepared = day.prepared();
  event = rail::Renumber(*situation.timetable(), event, timetable);
  for (const Visit visit : day::WaypointsOf(event)) VetRoute(day, visit);
  if (event.as<rail::Hold>()) return VetHold(evidence, event.as<rail::Hold>()->visit);
  std::vector<std::string> places;
  for (const Visit visit : day::VisitsOf(event)) {
    const day::Progress& progress = prepared.past.trains[visit.train];
    if (!progress.Runs(visit.movement)) {
      Refuse(fmt::format("{} {}", timetable.trains[visit.train].id,
                         progress.course.stranded
                             ? "is in a deadlock"
                             : "does not run as far as " + timetable.SegmentOf(visit).label()));
    }
    places.push_back(Whereabouts(timetable, progress, visit));
  }
  const auto pin = std::ranges::find(prepared.given_up, evidence.situation.conditions().back(),
                                     &day::Demand::pin);
  if (pin == prepared.given_up.end()) return;
  if (pin->lost) Refuse(fmt::format("it comes too late, since {}", fmt::join(places, ", and ")));
  std::vector<std::string> others;
  for (const day::Demand& demand : Clashing(evidence, prepared, *pin, in_time)) {
    if (demand.pin != nullptr) others.push_back(rail::NameOf(*demand.pin));
  }
  if (!others.empty()) {
    Refuse(fmt::format("it clashes with {}; lift {} first", fmt::join(others, " together with "),
                       others.size() == 1 ? "that" : "one of those"));
  }
  if (const auto* meet = event.as<rail::MeetPin>();
      meet && timetable.SegmentOf(meet->one).tracks.size() == 1) {
    Refuse(fmt::format("{} has only one track", timetable.SegmentOf(meet->one).label()));
  }
  Refuse(
      fmt::format("the trains would block each other, given the tracks and turnarounds and that {}",
                  fmt::join(places, ", and ")));
}

}  // namespace meetpass::advice
