#include "client/dashboard/relay.h"

#include <algorithm>
#include <chrono>
#include <future>
#include <optional>
#include <thread>
#include <utility>

#include "client/dashboard/do_nothing.h"
#include "client/dashboard/followed_day.h"
#include "client/dashboard/subscription.h"
#include "solver/messages/credentials/roles.h"
#include "solver/messages/schedule.h"
#include "solver/messages/settings.h"

namespace meetpass::dashboard {
namespace {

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
    const messages::Identity identity = connection_.Call(v1::GetIdentityRequest());
    pulse.set_name(identity.name());
    pulse.set_role(messages::RoleIn(identity, territory_));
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
         settings = messages::MergeSettings({}, connection_.Call(request).settings()),
         stop = stop_comparing_.get_token()] {
          const Clock::time_point began = Clock::now();
          Comparison comparison;
          *comparison.mutable_advised() = revision.summary;
          try {
            const rail::Summary idle = DoNothing(timetable, events, settings, revision.now, stop);
            *comparison.mutable_do_nothing() = messages::ToMessage(idle);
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
