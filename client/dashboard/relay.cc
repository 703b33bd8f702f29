#include "client/dashboard/relay.h"

#include <fmt/format.h>

#include <algorithm>
#include <chrono>
#include <future>
#include <optional>
#include <set>
#include <string>
#include <thread>
#include <unordered_set>
#include <utility>

#include "client/connection/history.h"
#include "client/graph/axis.h"
#include "proto/credentials/roles.h"
#include "proto/translation/event.h"
#include "proto/translation/schedule.h"
#include "proto/translation/settings.h"
#include "proto/translation/timetable.h"
#include "solver/rescheduler.h"

namespace meetpass::dashboard {
namespace {

// A day has tens of thousands, and the page lists only the latest.
constexpr int kMostPositions = 200;

void Describe(const rail::Timetable& timetable, const graph::Axis& axis, Axis& message) {
  message.set_name(axis.name);
  message.set_first_end(axis.first_end);
  message.set_last_end(axis.last_end);
  message.set_measured(axis.measured);
  for (const graph::Stretch& stretch : axis.stretches) {
    Stretch& added = *message.add_stretches();
    added.set_segment(timetable.segments[stretch.segment].id);
    added.set_from(stretch.from);
    added.set_to(stretch.to);
    added.set_forward(stretch.forward == rail::Direction::kOdd ? v1::DIRECTION_ODD
                                                               : v1::DIRECTION_EVEN);
  }
}

std::shared_ptr<const rail::Timetable> Start(std::uint64_t id, v1::Timetable message,
                                             DayStart& start) {
  auto timetable = std::make_shared<const rail::Timetable>(translation::ToTimetable(message));
  start.set_key(fmt::format("{}-{:x}", id, std::hash<std::string>()(message.SerializeAsString())));
  *start.mutable_timetable() = std::move(message);
  for (const graph::Axis& axis : graph::FindAxes(*timetable)) {
    Describe(*timetable, axis, *start.add_axes());
  }
  return timetable;
}

using Clock = std::chrono::steady_clock;

constexpr std::chrono::seconds kPulseInterval(2);
// The least time between two updates, however busy the feed.
constexpr std::chrono::milliseconds kTick(100);
// A comparison that is this quick goes out with its schedule.
constexpr std::chrono::milliseconds kQuickComparison(20);
// After a comparison, the next waits this many times as long as it took.
constexpr int kRestFactor = 10;

class Session {
 public:
  Session(const RelayOptions& options, const std::stop_token& stop)
      : options_(options), territory_(options.territory), connection_(options.server, stop) {}
  ~Session() { stop_comparing_.request_stop(); }

  // Returns within a few ticks, perhaps with nothing.
  Update Next() {
    std::this_thread::sleep_until(next_update_);
    Update update;
    if (Clock::now() >= next_pulse_) {
      FeelPulse(*update.mutable_pulse());
    } else if (!subscription_) {
      std::this_thread::sleep_for(kTick);
    } else if (std::optional<v1::WatchScheduleResponse> message = subscription_->Take(kTick)) {
      Pass(*std::move(message), update);
      next_update_ = Clock::now() + kTick;
    }
    if (uncompared_ && !comparing_.valid() && Clock::now() >= next_comparison_) StartComparing();
    if (comparing_.valid() && comparing_.wait_for(kQuickComparison) == std::future_status::ready) {
      auto [comparison, took] = comparing_.get();
      *update.mutable_comparison() = std::move(comparison);
      next_comparison_ = Clock::now() + kRestFactor * took;
    }
    return update;
  }

 private:
  void FeelPulse(Pulse& pulse) {
    v1::ListTerritoriesResponse listed = connection_.Call(v1::ListTerritoriesRequest());
    const auto& territories = listed.territories();
    if (territory_.empty() && !territories.empty()) territory_ = territories[0].id();
    if (!subscription_ && std::ranges::count(territories, territory_, &v1::Territory::id) > 0) {
      subscription_.emplace(options_.server, territory_);
    }
    pulse.mutable_territories()->Swap(listed.mutable_territories());
    pulse.set_territory(territory_);
    const credentials::Identity identity = connection_.Call(v1::GetIdentityRequest());
    pulse.set_name(identity.name());
    pulse.set_role(credentials::RoleIn(identity, territory_));
    pulse.set_read_only(options_.read_only || pulse.role() < v1::ROLE_DISPATCHER);
    next_pulse_ = Clock::now() + kPulseInterval;
  }

  void Pass(v1::WatchScheduleResponse message, Update& update) {
    const v1::Schedule& schedule = message.schedule();
    if (message.snapshot()) {
      std::exchange(stop_comparing_, {}).request_stop();
      comparing_ = {};
      day_.emplace(connection_, schedule, *update.mutable_day());
    }
    day_.value().CatchUp(connection_, schedule, update);
    uncompared_ = {.summary = schedule.summary(),
                   .events = std::min<size_t>(schedule.event_sequence(), day_->events().size()),
                   .now = rail::ParseClockTime(schedule.now())};
    *update.mutable_schedule() = std::move(*message.mutable_schedule());
  }

  // On another thread, so that a large day does not hold up the pulse.
  void StartComparing() {
    v1::GetSettingsRequest request;
    request.set_territory(territory_);
    const auto first = day_->events().begin();
    comparing_ = std::async(
        std::launch::async,
        [revision = *uncompared_, timetable = day_->timetable(),
         events = std::vector(first, first + static_cast<std::ptrdiff_t>(uncompared_->events)),
         settings = translation::MergeSettings({}, connection_.Call(request).settings()),
         stop = stop_comparing_.get_token()] {
          const Clock::time_point began = Clock::now();
          Comparison comparison;
          *comparison.mutable_advised() = revision.summary;
          try {
            const rail::Summary idle = DoNothing(timetable, events, settings, revision.now, stop);
            *comparison.mutable_do_nothing() = translation::ToMessage(idle);
          } catch (const std::exception&) {
            // The schedule matters more than its yardstick, which the page shows as unknown.
          }
          return std::pair(comparison, Clock::now() - began);
        });
    uncompared_.reset();
  }

  struct Revision {
    v1::Summary summary;
    size_t events = 0;
    std::optional<rail::Seconds> now;
  };

  const RelayOptions& options_;
  std::string territory_;
  client::Connection connection_;
  std::optional<Subscription> subscription_;
  std::optional<FollowedDay> day_;
  std::optional<Revision> uncompared_;
  std::stop_source stop_comparing_;
  std::future<std::pair<Comparison, Clock::duration>> comparing_;
  Clock::time_point next_pulse_;
  Clock::time_point next_update_;
  Clock::time_point next_comparison_;
};

}  // namespace

rail::Summary DoNothing(std::shared_ptr<const rail::Timetable> timetable,
                        std::span<const rail::Event> events, const rail::Settings& settings,
                        std::optional<rail::Seconds> now, const std::stop_token& stop) {
  Rescheduler rescheduler(std::move(timetable), {.objective = settings.objective,
                                                 .horizon = settings.horizon,
                                                 .method = rail::Method::kKeepOrder,
                                                 .report_grace = settings.report_grace});
  const SolveOptions options{.threads = 1, .stop = stop};
  std::set<std::string> overrides;
  for (const rail::Event& event : events) {
    if (stop.stop_requested()) return {};
    if (const rail::Event* replaced = rescheduler.situation().Replaced(event)) {
      overrides.erase(replaced->id);
    }
    if (event.is_override()) overrides.insert(event.id);
    rescheduler.Apply(event);
    // Only a train that was published is presumed to have run.
    const auto* extra = event.as<rail::ExtraTrain>();
    if (extra != nullptr && extra->train.movements.front().start < now) rescheduler.Solve(options);
  }
  for (const std::string& id : overrides) {
    rescheduler.Apply({.kind = rail::Withdrawal{}, .replaces = id});
  }
  // Only the wall clock runs ahead of the events.
  if (now > rescheduler.situation().now()) rescheduler.Advance(*now);
  return rescheduler.Solve(options).summary;
}

FollowedDay::FollowedDay(client::Connection& connection, const v1::Schedule& snapshot,
                         DayStart& start)
    : id_(client::FetchDayOf(connection, snapshot)),
      timetable_(
          Start(id_, client::FetchTimetableOfDay(connection, snapshot.territory(), id_), start)),
      situation_(timetable_) {}

void FollowedDay::CatchUp(client::Connection& connection, const v1::Schedule& schedule,
                          Update& update) {
  if (schedule.event_sequence() <= events_.size()) return;
  const std::vector<v1::LoggedEvent> news =
      client::FetchEvents(connection, schedule.territory(), id_, events_.size());
  auto positions_left = std::ranges::count_if(
      news, [](const v1::LoggedEvent& logged) { return logged.event().has_position(); });
  for (const v1::LoggedEvent& logged : news) {
    const rail::Timetable& timetable = *situation_.timetable();
    rail::Event event = translation::ToEvent(logged.event(), timetable);
    const rail::Event* replaced = situation_.Replaced(event);
    const bool is_old = logged.event().has_position() && positions_left-- > kMostPositions;
    if (!is_old || replaced != nullptr) {
      Entry& entry = *update.add_events();
      entry.set_sequence(logged.sequence());
      *entry.mutable_event() = translation::ToMessage(timetable, event);
      entry.set_sent_by(logged.sent_by());
      entry.set_text(translation::Describe(timetable, event));
      if (replaced != nullptr) entry.set_supersedes(replaced->id);
    }
    situation_.Apply(event);
    events_.push_back(std::move(event));
  }
}

Subscription::Subscription(const client::Address& server, const std::string& territory)
    : connection_(server, stop_.get_token()), thread_([this, territory] { Follow(territory); }) {}

Subscription::~Subscription() { stop_.request_stop(); }

std::optional<v1::WatchScheduleResponse> Subscription::Take(std::chrono::milliseconds patience) {
  std::unique_lock lock(mutex_);
  changed_.wait_for(lock, patience, [this] { return pending_ || end_; });
  if (end_) std::rethrow_exception(end_);
  return std::exchange(pending_, std::nullopt);
}

void Subscription::Follow(const std::string& territory) {
  v1::WatchScheduleRequest request;
  request.set_territory(territory);
  try {
    connection_.Watch(request, [this](const auto& message) { Merge(message); });
  } catch (...) {
    const std::lock_guard lock(mutex_);
    end_ = std::current_exception();
    changed_.notify_one();
  }
}

void Subscription::Merge(const v1::WatchScheduleResponse& message) {
  v1::WatchScheduleResponse merged = message;
  const std::lock_guard lock(mutex_);
  if (pending_ && !message.snapshot()) {
    std::unordered_set<std::string_view> newer;
    for (const v1::ScheduledTrain& train : message.schedule().trains()) newer.insert(train.id());
    for (v1::ScheduledTrain& train : *pending_->mutable_schedule()->mutable_trains()) {
      if (!newer.contains(train.id())) *merged.mutable_schedule()->add_trains() = std::move(train);
    }
    merged.set_snapshot(pending_->snapshot());
  }
  pending_ = std::move(merged);
  changed_.notify_one();
}

void Relay(const RelayOptions& options, const std::function<bool(const Update&)>& send,
           const std::stop_token& stop) {
  Update last;
  try {
    Session session(options, stop);
    while (!stop.stop_requested()) {
      if (const Update update = session.Next(); update.ByteSizeLong() > 0 && !send(update)) return;
    }
  } catch (const std::exception& error) {
    last.set_fault(error.what());
  }
  if (stop.stop_requested()) last.set_fault("the dashboard was stopped");
  send(last);
}

}  // namespace meetpass::dashboard
