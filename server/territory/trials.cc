#include "server/territory/trials.h"

#include <fmt/format.h>
#include <sys/resource.h>
#include <unistd.h>

#include <utility>

#include "proto/translation/event.h"
#include "proto/translation/schedule.h"
#include "proto/translation/settings.h"
#include "solver/rail/input_error.h"
#include "solver/what_if.h"

namespace meetpass::server {
namespace {

// The other cores stay with the schedules that are published.
constexpr int kThreads = 1;
// On a core that a live solve wants too, a what-if gets a tenth of the time.
constexpr int kNiceness = 10;

// Those of the messages that ReportEvent would take as new events.
std::vector<rail::Event> Admit(const v1::WhatIfRequest& request, Territory::Snapshot& snapshot) {
  std::vector<rail::Event> events;
  int number = 0;
  for (v1::Event message : request.events()) {
    const std::string name = fmt::format("what-if-{}", ++number);
    if (message.id().empty() && !snapshot.log.Has(name)) message.set_id(name);
    snapshot.log.Append(std::move(message), [&](const StoredEvent&, const rail::Event& event) {
      if (snapshot.clock) snapshot.clock->CheckNotAhead(event);
      events.push_back(event);
    });
  }
  return events;
}

}  // namespace

std::optional<v1::WhatIfResponse> RunTrial(Territory& territory, const v1::WhatIfRequest& request,
                                           const std::stop_token& stop) {
  if (request.alternatives() > kMaxAlternatives) {
    throw rail::InputError(fmt::format("{} alternatives are too many; ask for up to {}",
                                       request.alternatives(), kMaxAlternatives));
  }
  if (request.events_size() > kMaxTrialEvents) {
    throw rail::InputError(fmt::format("the what-if has {} events; the limit is {}",
                                       request.events_size(), kMaxTrialEvents));
  }
  Territory::Snapshot snapshot = territory.TakeSnapshot();
  // Only now: events wait while the snapshot is taken.
  setpriority(PRIO_PROCESS, gettid(), getpriority(PRIO_PROCESS, gettid()) + kNiceness);
  const Draft& published = snapshot.latest->content();
  const Standpoint standpoint{
      .timetable = published.loaded->timetable,
      .events = snapshot.log.events(),
      .published = published.ToSchedule(),
      .covered = published.coverage.events,
      .published_under_wall_clock = published.wall_clock,
      .wall = snapshot.clock ? std::optional(snapshot.clock->Now()) : std::nullopt};
  const WhatIfAnswer answer = WhatIf(
      standpoint, {.events = Admit(request, snapshot),
                   .settings = translation::MergeSettings(snapshot.settings, request.settings()),
                   .alternatives = static_cast<int>(request.alternatives()),
                   .threads = kThreads,
                   .stop = stop});
  if (stop.stop_requested()) return std::nullopt;

  const auto to_message = [&](const rail::Schedule& schedule) {
    v1::Schedule message = translation::ToMessage(schedule);
    message.set_event_sequence(standpoint.events.size());
    return message;
  };
  v1::WhatIfResponse response;
  *response.mutable_current() = published.head;
  *response.mutable_schedule() = to_message(answer.schedule);
  for (const Alternative& alternative : answer.alternatives) {
    v1::Alternative& message = *response.add_alternatives();
    for (const rail::Event& event : alternative.overrides) {
      *message.add_overrides() = translation::ToMessage(snapshot.log.timetable(), event);
    }
    *message.mutable_schedule() = to_message(alternative.schedule);
  }
  return response;
}

void Trials::Start(const std::stop_source& stop, std::function<void()> task) {
  const std::lock_guard lock(mutex_);
  if (closed_) throw Refusal::ShuttingDown();
  trials_.remove_if([](const Trial& trial) { return trial.done; });
  if (std::ssize(trials_) >= most_) {
    throw Refusal::PastLimit(fmt::format("{} what-ifs are running", most_), "--max-what-ifs",
                             "ask again shortly");
  }
  std::list<Trial> added(1);
  Trial& trial = added.front();
  trial.stop = stop;
  trial.thread = std::jthread([this, &trial, run = std::move(task)]() mutable {
    std::exchange(run, nullptr)();
    const std::lock_guard done_lock(mutex_);
    trial.done = true;
  });
  trials_.splice(trials_.end(), added);
}

void Trials::Close() {
  std::list<Trial> ending;  // Joined when it goes, after the lock.
  const std::lock_guard lock(mutex_);
  closed_ = true;
  ending.swap(trials_);
  for (Trial& trial : ending) trial.stop.request_stop();
}

}  // namespace meetpass::server
