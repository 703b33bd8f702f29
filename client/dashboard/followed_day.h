#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "client/connection/connection.h"
#include "client/dashboard/update.pb.h"
#include "solver/rail/situation.h"

namespace meetpass::dashboard {

// A day's timetable and events, as far as a page has been told of them. What calls the server
// throws client::ServerError.
class FollowedDay {
 public:
  // Fetches the day on which `snapshot` was published, and describes it in `start`.
  FollowedDay(client::Connection& connection, const v1::Schedule& snapshot, DayStart& start);

  // Fetches the events that `schedule` takes into account, if some are new, and adds them to
  // `update`.
  void CatchUp(client::Connection& connection, const v1::Schedule& schedule, Update& update);

  // Without the extra trains.
  const std::shared_ptr<const rail::Timetable>& timetable() const { return timetable_; }
  // In the order of the log, which may be ahead of the schedule.
  const std::vector<rail::Event>& events() const { return events_; }

 private:
  std::uint64_t id_;
  std::shared_ptr<const rail::Timetable> timetable_;
  rail::Situation situation_;
  std::vector<rail::Event> events_;
};

}  // namespace meetpass::dashboard
