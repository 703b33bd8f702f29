#include "server/territory/what_ifs.h"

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
std::vector<rail::Event> Admit(const v1::WhatIfRequest& request, const Day& day, EventLog& log) {
  std::vector<rail::Event> events;
  int number = 0;
  for (v1::Event message : request.events()) {
    const std::string name = fmt::format("what-if-{}", ++number);
    if (message.id().empty() && !log.Has(name)) message.set_id(name);
    log.Append(std::move(message), [&](const StoredEvent&, const rail::Event& event) {
      if (day.clock) day.clock->CheckNotAhead(event);
      events.push_back(event);
    });
  }
  return events;
}

}  // namespace

std::optional<v1::WhatIfResponse> AnswerWhatIf(Territory& territory,
                                               const v1::WhatIfRequest& request,
                                               const std::stop_token& stop) {
  if (request.alternatives() > kMaxAlternatives) {
    throw rail::InputError(fmt::format("{} alternatives are too many; ask for up to {}",
                                       request.alternatives(), kMaxAlternatives));
  }
  if (request.events_size() > kMaxWhatIfEvents) {
    throw rail::InputError(fmt::format("the what-if has {} events; the limit is {}",
                                       request.events_size(), kMaxWhatIfEvents));
  }
  const Day day = territory.day();
  day.CheckIs(DayMeant::By(request));
  setpriority(PRIO_PROCESS, gettid(), getpriority(PRIO_PROCESS, gettid()) + kNiceness);
  const Standpoint standpoint = day.ToStandpoint();
  EventLog log(day.loaded().timetable, day.events);
  const WhatIfAnswer answer = WhatIf(
      standpoint, {.events = Admit(request, day, log),
                   .settings = translation::MergeSettings(day.settings.values, request.settings()),
                   .alternatives = static_cast<int>(request.alternatives()),
                   .threads = kThreads,
                   .stop = stop});
  if (stop.stop_requested()) return std::nullopt;

  const auto to_message = [&](const rail::Schedule& schedule) {
    v1::Schedule message = translation::ToMessage(schedule);
    message.set_event_sequence(standpoint.events.size());
    message.set_day(day.id());
    return message;
  };
  v1::WhatIfResponse response;
  *response.mutable_current() = day.latest->content().head;
  *response.mutable_schedule() = to_message(answer.schedule);
  for (const Alternative& alternative : answer.alternatives) {
    v1::Alternative& message = *response.add_alternatives();
    for (const rail::Event& event : alternative.overrides) {
      *message.add_overrides() = translation::ToMessage(log.timetable(), event);
    }
    *message.mutable_schedule() = to_message(alternative.schedule);
  }
  return response;
}

void WhatIfs::Start(const std::stop_source& stop, std::function<void()> task) {
  const std::lock_guard lock(mutex_);
  if (closed_) throw Refusal::ShuttingDown();
  what_ifs_.remove_if([](const Running& running) { return running.done; });
  if (std::ssize(what_ifs_) >= most_) {
    throw Refusal::PastLimit(fmt::format("{} what-ifs are running", most_), "--max-what-ifs",
                             "ask again shortly");
  }
  std::list<Running> added(1);
  Running& running = added.front();
  running.stop = stop;
  running.thread = std::jthread([this, &running, run = std::move(task)]() mutable {
    std::exchange(run, nullptr)();
    const std::lock_guard done_lock(mutex_);
    running.done = true;
  });
  what_ifs_.splice(what_ifs_.end(), added);
}

void WhatIfs::Close() {
  std::list<Running> ending;  // Joined when it goes, after the lock.
  const std::lock_guard lock(mutex_);
  closed_ = true;
  ending.swap(what_ifs_);
  for (Running& running : ending) running.stop.request_stop();
}

}  // namespace meetpass::server
