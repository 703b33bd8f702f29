#include "client/simulation/feed.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <condition_variable>
#include <mutex>
#include <string_view>
#include <thread>
#include <unordered_map>
#include <utility>

#include "client/connection/server_error.h"
#include "client/reports/terminal.h"
#include "proto/credentials/roles.h"
#include "proto/text/quoting.h"
#include "proto/translation/event.h"
#include "proto/translation/schedule.h"
#include "proto/translation/timetable.h"
#include "solver/rail/input_error.h"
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

Pace::Pace(std::string_view speed) {
  constexpr double kSlowest = 0.01;
  constexpr double kFastest = 1e6;
  if (speed == "max") return;
  double factor = 0;
  const auto [end, error] = std::from_chars(speed.begin(), speed.end(), factor);
  if (error != std::errc() || end != speed.end() || !(factor >= kSlowest && factor <= kFastest)) {
    throw rail::InputError(
        fmt::format("--speed {} is neither max nor a number from {} to {}; 60 is an hour a minute",
                    text::Quote(speed), kSlowest, kFastest));
  }
  factor_ = factor;
}

bool Pace::WaitFor(rail::Seconds time, const std::stop_token& stop) {
  if (!first_) {
    first_ = time;
    began_ = std::chrono::steady_clock::now();
  }
  if (factor_) {
    const std::chrono::duration<double> since(static_cast<double>(time - *first_) / *factor_);
    std::mutex mutex;
    std::unique_lock lock(mutex);
    std::condition_variable_any().wait_until(lock, stop, began_ + since, [] { return false; });
  }
  return !stop.stop_requested();
}

using client::ServerError;

template <typename Request>
auto Feed::Call(const Request& request, bool can_repeat) {
  using Clock = std::chrono::steady_clock;
  constexpr std::chrono::milliseconds kPause(200);
  for (std::optional<Clock::time_point> deadline;; std::this_thread::sleep_for(kPause)) {
    try {
      if (!connection_) connection_ = std::make_unique<client::Connection>(address_);
      return connection_->Call(request);
    } catch (const ServerError& error) {
      if (!error.is_outage() || !can_repeat || stop_.stop_requested()) throw;
      if (!deadline) {
        deadline = Clock::now() + kPatience;
        client::PrintNote(fmt::format("{}; trying again for {}s", error.what(), kPatience.count()));
      }
      if (Clock::now() > *deadline) throw;
      connection_ = nullptr;
    }
  }
}

Feed::Feed(client::Address address, const std::string& territory, std::stop_token stop)
    : address_(std::move(address)),
      stop_(std::move(stop)),
      connection_(std::make_unique<client::Connection>(address_)),
      territory_(territory) {
  Refresh();
  // The name stays valid when the server gains a second territory.
  territory_ = schedule_.territory();
  day_ = schedule_.day();
}

Receipt Feed::Send(const v1::Event& event, bool wait) {
  v1::ReportEventRequest request;
  request.set_territory(territory_);
  *request.mutable_event() = event;
  request.set_wait(wait);
  request.set_day(day_);
  v1::ReportEventResponse response;
  try {
    response = Call(request, /*can_repeat=*/!event.id().empty());
  } catch (const ServerError& error) {
    // One who may feed the territory is denied only this event, such as a pin.
    const bool only_this =
        error.kind() == ServerError::Kind::kDenied &&
        credentials::RoleIn(Call(v1::GetIdentityRequest()), territory_) >= v1::ROLE_FEED;
    if (!error.is_refusal() && !only_this) throw;
    Refresh();  // Throws if it is the territory that is gone.
    if (schedule_.day() == day_) return {.refusal = error.what()};
  }
  if (!response.duplicate() &&
      response.sequence() <= std::exchange(last_sequence_, response.sequence())) {
    throw ServerError(ServerError::Kind::kFailed,
                      fmt::format("{} no longer has the events that were sent: its day was "
                                  "replaced, or the server restarted without --data-dir",
                                  territory_));
  }
  if (response.has_schedule()) schedule_.Swap(response.mutable_schedule());
  return {.duplicate = response.duplicate()};
}

void Feed::Refresh() {
  v1::GetScheduleRequest request;
  request.set_territory(territory_);
  schedule_.Swap(Call(request).mutable_schedule());
}

rail::Timetable Feed::FetchTimetable() {
  v1::GetTimetableRequest request;
  request.set_territory(territory_);
  return translation::ToTimetable(Call(request).timetable());
}

std::uint64_t Feed::CountEvents() {
  const v1::ListTerritoriesResponse all = Call(v1::ListTerritoriesRequest());
  for (const v1::Territory& territory : all.territories()) {
    if (territory.id() == territory_) return territory.events();
  }
  return 0;
}

ServerAdviser::ServerAdviser(Feed& feed, std::shared_ptr<const rail::Timetable> timetable,
                             std::function<void(const v1::Event&)> on_sent)
    : feed_(feed), timetable_(std::move(timetable)), on_sent_(std::move(on_sent)) {}

Receipt ServerAdviser::Report(const rail::Event& event) {
  const v1::Event message = translation::ToMessage(*timetable_, event);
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
        found == by_id.end() ? std::nullopt : translation::ToRoute(train, *found->second);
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
