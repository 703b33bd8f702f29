#include "client/simulation/feed.h"

#include <fmt/format.h>

#include <thread>
#include <utility>

#include "client/connection/server_error.h"
#include "client/terminal/output.h"
#include "solver/messages/credentials/roles.h"
#include "solver/messages/timetable.h"

namespace meetpass::simulation {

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
}

Receipt Feed::Send(const v1::Event& event, bool wait) {
  v1::ReportEventRequest request;
  request.set_territory(territory_);
  *request.mutable_event() = event;
  request.set_wait(wait);
  v1::ReportEventResponse response;
  try {
    response = Call(request, /*can_repeat=*/!event.id().empty());
  } catch (const ServerError& error) {
    // One who may feed the territory is denied only this event, such as a pin.
    const bool only_this =
        error.kind() == ServerError::Kind::kDenied &&
        messages::RoleIn(Call(v1::GetIdentityRequest()), territory_) >= v1::ROLE_FEED;
    if (!error.is_refusal() && !only_this) throw;
    Refresh();  // Throws if it is the territory that is gone.
    return {.refusal = error.what()};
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
  return messages::ToTimetable(Call(request).timetable());
}

std::uint64_t Feed::CountEvents() {
  const v1::ListTerritoriesResponse all = Call(v1::ListTerritoriesRequest());
  for (const v1::Territory& territory : all.territories()) {
    if (territory.id() == territory_) return territory.events();
  }
  return 0;
}

}  // namespace meetpass::simulation
