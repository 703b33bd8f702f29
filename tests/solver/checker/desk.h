#pragma once

#include <gmock/gmock.h>

#include <cstddef>
#include <memory>
#include <ostream>
#include <string_view>
#include <utility>
#include <vector>

#include "solver/checker/checker.h"
#include "tests/solver/support/plain_rules.h"
#include "tests/solver/support/tiny_line.h"

namespace meetpass::checker {

inline void PrintTo(const Breach& breach, std::ostream* out) {
  *out << "rule " << breach.rule << ": " << breach.message;
}

inline testing::Matcher<std::vector<Breach>> Breaks(int rule, const char* words) {
  return testing::AllOf(testing::Each(testing::Field(&Breach::rule, rule)),
                        testing::Contains(testing::Field(&Breach::message,  //
                                                         testing::HasSubstr(words))));
}

// A checker, and schedules for it whose summaries are true.
class Desk {
 public:
  using Texts = std::vector<std::string_view>;

  explicit Desk(const test::TinyLine& line) : Desk(test::MakeTimetable(line)) {}
  explicit Desk(std::shared_ptr<const rail::Timetable> timetable)
      : day_{.timetable = std::move(timetable)}, checker_(day_.timetable) {}

  const rail::Timetable& timetable() const { return *day_.timetable; }
  rail::Settings& settings() { return day_.settings; }

  void Apply(const rail::Event& event) {
    day_.events.push_back(event);
    checker_.Apply(event);
  }
  void Advance(std::string_view wall) {
    day_.wall = test::At(wall);
    checker_.Advance(test::At(wall));
  }

  // An empty run is the timetabled one. Others are written as test::Transcribe writes them. As in a
  // solver's schedules, a train that is as last accepted is the same object.
  rail::Schedule Draft(const Texts& texts = {}, std::vector<rail::Alert> alerts = {}) const {
    test::Runs runs = test::RunsOf(*test::Standing(day_).timetable);
    for (std::size_t i = 0; i < texts.size(); ++i) {
      if (!texts[i].empty()) runs[i] = Read(texts[i]);
    }
    rail::Schedule schedule = test::Summarise(day_, runs);
    schedule.alerts = std::move(alerts);
    for (std::size_t i = 0; i < accepted_.trains.size(); ++i) {
      if (*accepted_.trains[i] == runs[i]) schedule.trains[i] = accepted_.trains[i];
    }
    return schedule;
  }

  std::vector<Breach> Accept(const rail::Schedule& schedule) {
    std::vector<Breach> breaches = checker_.Accept(schedule, day_.settings);
    if (breaches.empty()) accepted_ = schedule;
    return breaches;
  }
  std::vector<Breach> Offer(const Texts& texts = {}, std::vector<rail::Alert> alerts = {}) {
    return Accept(Draft(texts, std::move(alerts)));
  }
  std::vector<Breach> Resume(const Texts& texts = {}) {
    return checker_.Resume({.trains = Draft(texts).trains});
  }

 private:
  rail::ScheduledTrain Read(std::string_view text) const {
    if (text == "cancelled") return {};
    const std::size_t mark = text.find(" stranded");
    rail::ScheduledTrain run = test::MakeRun(timetable(), text.substr(0, mark));
    run.stranded = mark != std::string_view::npos;
    return run;
  }

  test::Day day_;
  Checker checker_;
  rail::Schedule accepted_;
};

// Trains 1 and 2 meet in B, and 3 follows 1.
inline Desk Meet() {
  return Desk({.segments = "ab B:--e bc",
               .trains = {"1 8:00 ab 10 B/1 3 bc 10", "2 8:00 bc 10 B/2 3 ab 10",
                          "3 8:26 ab 10 B/1 1 bc 10"}});
}

inline test::TinyLine WithoutSafetyTimes(std::string_view segments, Desk::Texts trains) {
  return {.segments = segments, .meeting = 0, .following = 0, .trains = std::move(trains)};
}

}  // namespace meetpass::checker
