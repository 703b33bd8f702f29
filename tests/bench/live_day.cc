// Whether an event costs more on a larger railway, on the real server with a data folder.
//
// The railway is made of copies of the example line: side by side, and on days in a row. Each has
// turnarounds, and a closed track. One copy gets a simulated day's feed, whose events are timed.

#include <fmt/format.h>

#include <algorithm>
#include <set>
#include <stdexcept>

#include "proto/translation/event.h"
#include "proto/translation/timetable.h"
#include "proto/translation/train.h"
#include "tests/bench/bench.h"
#include "tests/client/simulation/audited_day.h"
#include "tests/support/caller.h"
#include "tests/support/server_process.h"

namespace meetpass::bench {
namespace {

using rail::Seconds;

struct Size {
  const char* name;
  int lines = 1;
  int days = 1;
  bool all_report = true;  // The other copies report that they are on time.
};

// Each train's stock forms the first that leaves its end of the line half an hour later or more.
v1::Timetable WithTurnarounds(const test::Line& line) {
  v1::Timetable message = line.message;
  std::set<const rail::Train*> formed;
  for (const rail::Train& from : line.timetable->trains) {
    const rail::Train* next = nullptr;
    for (const rail::Train& to : line.timetable->trains) {
      const rail::Movement& first = to.movements.front();
      if (first.segment == from.movements.back().segment && !formed.contains(&to) &&
          first.start >= from.movements.back().end + 30 * rail::kMinute &&
          (next == nullptr || first.start < next->movements.front().start)) {
        next = &to;
      }
    }
    if (next == nullptr) continue;
    formed.insert(next);
    v1::Turnaround& turnaround = *message.add_turnarounds();
    turnaround.set_from_train(from.id);
    turnaround.set_to_train(next->id);
    turnaround.mutable_least_duration()->set_seconds(5 * rail::kMinute);
  }
  return message;
}

// Copy `day * lines + line` has the trains from that number times the example's on. Each line has
// one more track in its first station, which is to be closed.
v1::Timetable Copies(const v1::Timetable& one, const Size& size) {
  v1::Timetable all = one;
  all.clear_segments();
  all.clear_trains();
  all.clear_turnarounds();
  for (int copy = 0; copy < size.lines * size.days; ++copy) {
    const std::string of_line = fmt::format("/{}", copy % size.lines);
    const std::string of_copy = fmt::format("/{}", copy);
    const auto later = [&](const std::string& time) {
      return rail::FormatClockTime(*rail::ParseClockTime(time) + copy / size.lines * rail::kDay);
    };
    for (int i = 0; i < one.segments_size() && copy < size.lines; ++i) {
      v1::Segment& segment = *all.add_segments() = one.segments(i);
      segment.set_id(segment.id() + of_line);
      if (i == 1) segment.add_tracks()->set_id("closed");
    }
    for (v1::Train train : one.trains()) {
      train.set_id(train.id() + of_copy);
      for (v1::Movement& movement : *train.mutable_movements()) {
        movement.set_segment(movement.segment() + of_line);
        movement.set_start(later(movement.start()));
        movement.set_end(later(movement.end()));
      }
      *all.add_trains() = std::move(train);
    }
    for (v1::Turnaround turnaround : one.turnarounds()) {
      turnaround.set_from_train(turnaround.from_train() + of_copy);
      turnaround.set_to_train(turnaround.to_train() + of_copy);
      *all.add_turnarounds() = std::move(turnaround);
    }
  }
  return all;
}

// A position, a disturbance or a withdrawal, for the same train of another copy.
rail::Event Shifted(rail::Event event, Seconds later, int trains) {
  *event.time += later;
  if (auto* position = std::get_if<rail::Position>(&event.kind)) {
    position->visit.train += trains;
  } else if (auto* disturbance = std::get_if<rail::Disturbance>(&event.kind)) {
    disturbance->train += trains;
    if (disturbance->until > 0) disturbance->until += later;
  }
  return event;
}

class Feeder {
 public:
  explicit Feeder(const v1::Timetable& timetable)
      : server_({"--data-dir", folder_.path(), "--max-event-rate", "1000000"}),
        caller_(server_.address()) {
    caller_.Put(timetable);
  }

  pid_t pid() const { return server_.pid(); }

  // From writing the event until a subscriber has read the finished schedule, and whether that
  // needed a solve.
  std::pair<double, bool> Send(const v1::Event& event) {
    // A test's call has a deadline.
    if (const auto now = std::chrono::steady_clock::now(); !feed_ || now > renewal_) {
      feed_.reset(new test::Stream(caller_.Open("FeedEvents")));  // NOLINT(modernize-make-unique)
      watch_ = caller_.Watch();
      watch_->ReadBytes();
      renewal_ = now + std::chrono::seconds(10);
    }
    v1::FeedEventsRequest request;
    *request.mutable_event() = event;
    bool solved = false;
    const double time = MillisecondsOf([&] {
      feed_->Write(request);
      const v1::FeedEventsResponse answer = feed_->Read<v1::FeedEventsResponse>().value();
      if (!answer.refusal().empty()) throw std::runtime_error(answer.refusal());
      while (true) {
        const v1::WatchScheduleResponse update = watch_->Read<v1::WatchScheduleResponse>().value();
        const v1::Summary& summary = update.schedule().summary();
        solved = !summary.reused();
        if (update.schedule().event_sequence() >= answer.sequence() && !summary.solving()) return;
      }
    });
    return {time, solved};
  }

 private:
  test::ScratchFolder folder_;
  test::ServerProcess server_;
  test::Caller caller_;
  std::unique_ptr<test::Stream> feed_;
  std::unique_ptr<test::Stream> watch_;
  std::chrono::steady_clock::time_point renewal_;
};

// The median, the 99th percentile, the median of those that need a solve, and the server's memory.
std::array<double, 4> Measure(const v1::Timetable& one, std::span<const rail::Event> feed,
                              const Size& size) {
  const v1::Timetable message = Copies(one, size);
  const rail::Timetable timetable = translation::ToTimetable(message);
  const int day = size.days / 2;
  const int timed = day * size.lines * one.trains_size();
  std::vector<rail::Event> punctual;
  for (int train = 0; train < std::ssize(timetable.trains) && size.all_report; ++train) {
    if (train >= timed && train < timed + one.trains_size()) continue;
    for (int i = 0; i < std::ssize(timetable.trains[train].movements); ++i)
      punctual.push_back({timetable.MovementOf({train, i}).start, rail::Position{{train, i}}});
  }
  std::ranges::stable_sort(punctual, {}, &rail::Event::time);

  Feeder feeder(message);
  const auto send = [&](const rail::Event& event) {
    return feeder.Send(translation::ToMessage(timetable, event));
  };
  for (int line = 0; line < size.lines; ++line) {
    const int station = line * one.segments_size() + 1;
    const auto track = static_cast<int>(timetable.segments[station].tracks.size()) - 1;
    send({.kind = rail::Closure{station, track, 0, size.days * rail::kDay}});
  }
  std::vector<double> all;
  std::vector<double> solves;
  auto next = punctual.begin();
  for (const rail::Event& given : feed) {
    const rail::Event event = Shifted(given, day * rail::kDay, timed);
    for (; next != punctual.end() && next->time <= event.time; ++next) send(*next);
    const auto [time, solved] = send(event);
    all.push_back(time);
    if (solved) solves.push_back(time);
  }
  return {Percentile(all, 50), Percentile(all, 99), Percentile(solves, 50),
          PeakMegabytes(feeder.pid())};
}

}  // namespace

void LiveDay() {
  const v1::Timetable one = WithTurnarounds(test::PapersLine());
  const auto timetable = std::make_shared<const rail::Timetable>(translation::ToTimetable(one));
  const std::vector<rail::Event> feed =
      test::RunAuditedDay(timetable, {.rates = {.incidents = 0, .duplicates = 0}}, {}).feed;
  PrintHeader({"Railway", "Trains", "Median, ms", "Ratio", "99th percentile, ms", "Ratio",
               "Median with a solve, ms", "Ratio", "Server's peak, MB", "Ratio"});
  std::optional<std::array<double, 4>> first;
  for (const Size& size : {Size{"One line"}, Size{"10 lines", 10}, Size{"100 lines", 100},
                           Size{"100 lines, of which one reports", 100, 1, false},
                           Size{"4 lines for 25 days", 4, 25}}) {
    const std::array<double, 4> figures = Measure(one, feed, size);
    if (!first) first = figures;
    std::vector<std::string> cells = {size.name,
                                      std::to_string(size.lines * size.days * one.trains_size())};
    for (size_t i = 0; i < figures.size(); ++i)
      cells.insert(cells.end(), {Figure(figures[i]), Figure(figures[i] / (*first)[i])});
    PrintRow(cells);
  }
}

}  // namespace meetpass::bench
