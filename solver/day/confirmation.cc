#include "solver/day/confirmation.h"

#include <algorithm>

#include "solver/day/alerts.h"

namespace meetpass::day {
namespace {

using rail::TrainIndex;

// Whether the train is known to have entered a track just now that another has yet to leave, in
// the same second. That order cannot be presumed, so the two may be in each other's way.
bool TakesOverJustNow(TrainIndex train, const rail::Schedule& published,
                      const rail::Situation& situation) {
  const rail::Timetable& timetable = *situation.timetable();
  const auto place = [&](TrainIndex any, int i) {
    return timetable.HeldAt(
        {timetable.MovementOf({any, i}).segment, published.trains[any]->tracks[i]});
  };
  const rail::ScheduledTrain& run = *published.trains[train];
  const int known = std::min<int>(situation.news(train).moves_known, std::ssize(run.tracks));
  for (int i = known - 1; i >= 0 && run.times[i] == situation.now(); --i) {
    const rail::SafetyTimes safety = timetable.SafetyIn(place(train, i).segment);
    if (safety.meeting > 0 && safety.following > 0) continue;
    for (TrainIndex other = 0; other < std::ssize(published.trains); ++other) {
      const auto& times = published.trains[other]->times;
      const auto [first, last] = std::equal_range(times.begin(), times.end(), run.times[i]);
      for (auto move = static_cast<int>(first - times.begin()); move < last - times.begin();
           ++move) {
        if (other != train && move >= std::max(1, situation.news(other).moves_known) &&
            place(other, move - 1) == place(train, i)) {
          return true;
        }
      }
    }
  }
  return false;
}

}  // namespace

Outlook OutlookAfter(const rail::Event& event, const rail::Situation& situation) {
  const auto* position = event.as<rail::Position>();
  if (position == nullptr) return {};
  const TrainIndex train = position->visit.train;
  Outlook outlook = {.set_aside = situation.news(train).set_aside.size()};
  for (int i = position->move(); situation.timetable()->trains[train].IsOnRoute(i); ++i)
    outlook.paces.push_back(
        {situation.Earliest(train, i + 1), situation.LeastDuration({train, i})});
  return outlook;
}

bool BearsOut(const rail::Event& event, const rail::Schedule& published,
              const rail::Situation& situation) {
  const auto* position = event.as<rail::Position>();
  if (position == nullptr || !event.replaces.empty() ||
      position->visit.train >= std::ssize(published.trains)) {
    return false;
  }
  const TrainIndex train = position->visit.train;
  const rail::MovementIndex movement = position->visit.movement;
  const int move = position->move();
  const rail::ScheduledTrain& run = *published.trains[train];
  const rail::TrainNews& news = situation.news(train);
  if (!news.routes[run.route] || movement >= std::ssize(run.tracks)) return false;
  const auto is_overruled = [&](const rail::Event* other) {
    const auto* rival = other->as<rail::Position>();
    return rival != nullptr && rival->move() == move && IsOverruled(news, *other);
  };
  const auto is_concerned = [&](const rail::Alert& alert) {
    return alert.kind != rail::Alert::Kind::kConnectionDropped &&
           std::ranges::count(alert.trains, train) > 0;
  };
  return std::ranges::none_of(published.alerts, is_concerned) &&
         news.movements == std::ssize(run.tracks) && !news.reports.empty() &&
         news.reported(move) == run.times[move] &&
         (position->track == rail::kAnyTrack || position->track == run.tracks[movement]) &&
         !TakesOverJustNow(train, published, situation) &&
         std::ranges::none_of(news.events, is_overruled);
}

}  // namespace meetpass::day
