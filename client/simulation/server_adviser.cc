#include "client/simulation/server_adviser.h"

#include <fmt/format.h>

#include <algorithm>
#include <string_view>
#include <unordered_map>
#include <utility>

#include "client/connection/server_error.h"
#include "solver/messages/event.h"
#include "solver/messages/schedule.h"
#include "solver/rail/routes.h"

namespace meetpass::simulation {
namespace {

using Clock = std::chrono::steady_clock;

// A schedule older than this is fetched again, for what others may have reported meanwhile.
constexpr std::chrono::milliseconds kFreshFor(250);

[[noreturn]] void ThrowMisfit(const rail::Train& train) {
  throw client::ServerError(
      client::ServerError::Kind::kFailed,
      fmt::format("train {}: the server's schedule no longer fits it; was the day replaced?",
                  train.id));
}

rail::ScheduledTrain ToRun(const rail::Timetable& timetable, const rail::Train& train,
                           const v1::ScheduledTrain& message) {
  if (message.movements_size() > std::ssize(train.movements)) ThrowMisfit(train);
  rail::ScheduledTrain run{.stranded = message.status() == v1::TRAIN_STATUS_STRANDED,
                           .route = train.route};
  for (const v1::ScheduledMovement& movement : message.movements()) {
    const rail::Segment& segment = timetable.segments[train.movements[run.tracks.size()].segment];
    const auto track = std::ranges::find(segment.tracks, movement.track(), &rail::Track::id);
    if (segment.id != movement.segment() || track == segment.tracks.end()) ThrowMisfit(train);
    if (run.times.empty()) run.times.push_back(rail::ParseClockTime(movement.start()).value());
    run.times.push_back(rail::ParseClockTime(movement.end()).value());
    run.tracks.push_back(static_cast<rail::TrackIndex>(track - segment.tracks.begin()));
  }
  return run;
}

}  // namespace

ServerAdviser::ServerAdviser(Feed& feed, std::shared_ptr<const rail::Timetable> timetable,
                             std::function<void(const v1::Event&)> on_sent)
    : feed_(feed), timetable_(std::move(timetable)), on_sent_(std::move(on_sent)) {}

Receipt ServerAdviser::Report(const rail::Event& event) {
  const v1::Event message = messages::ToMessage(*timetable_, event);
  Receipt receipt = feed_.Send(message, /*wait=*/true);
  last_heard_ = Clock::now();
  if (!receipt.refusal.empty()) return receipt;
  on_sent_(message);
  if (const auto* extra = event.as<rail::ExtraTrain>()) {
    auto timetable = std::make_shared<rail::Timetable>(*timetable_);
    const auto known = std::ranges::find(timetable->trains, extra->train.id, &rail::Train::id);
    (known == timetable->trains.end() ? timetable->trains.emplace_back() : *known) = extra->train;
    timetable_ = std::move(timetable);
  }
  return receipt;
}

std::shared_ptr<const rail::Schedule> ServerAdviser::Advise() {
  if (Clock::now() - last_heard_ > kFreshFor) {
    feed_.Refresh();
    last_heard_ = Clock::now();
  }
  const v1::Schedule& message = feed_.schedule();
  if (advice_ && message.revision() == revision_) return advice_;

  std::unordered_map<std::string_view, const v1::ScheduledTrain*> by_id;
  for (const v1::ScheduledTrain& train : message.trains()) by_id.emplace(train.id(), &train);
  auto schedule = std::make_shared<rail::Schedule>();
  std::vector<rail::Route> routes;
  for (const rail::Train& train : timetable_->trains) {
    const auto found = by_id.find(train.id);
    const auto route =
        found == by_id.end() ? std::nullopt : messages::ToRoute(train, *found->second);
    if (!route) ThrowMisfit(train);
    routes.push_back(*route);
  }
  schedule->timetable = rail::OnRoutes(timetable_, routes);
  for (const rail::Train& train : schedule->timetable->trains) {
    schedule->trains.push_back(
        std::make_shared<rail::ScheduledTrain>(ToRun(*timetable_, train, *by_id.at(train.id))));
  }
  revision_ = message.revision();
  advice_ = std::move(schedule);
  return advice_;
}

}  // namespace meetpass::simulation
