#include "client/dashboard/do_nothing.h"

#include <set>
#include <string>
#include <utility>

#include "solver/rescheduler.h"

namespace meetpass::dashboard {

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

}  // namespace meetpass::dashboard
