#pragma once

// Short stories, whose answers can be worked out on paper. Unless a story says otherwise, the
// safety times are 3 minutes for meeting and 1 for following.

#include <gtest/gtest.h>

#include <memory>
#include <string>
#include <vector>

#include "solver/rescheduler.h"
#include "tests/solver/support/tiny_line.h"
#include "tests/solver/support/transcript.h"

namespace meetpass {

class Story : public testing::Test {
 protected:
  void Open(const test::TinyLine& line, const rail::Settings& settings = {}) {
    rescheduler_ = std::make_unique<Rescheduler>(test::MakeTimetable(line), settings);
  }

  // Each train's run once the events are taken into account.
  std::vector<std::string> After(const std::vector<rail::Event>& events, bool proven = true) {
    for (const rail::Event& event : events) rescheduler_->Apply(event);
    schedule_ = rescheduler_->Solve();
    EXPECT_EQ(schedule_.summary.proved_by.has_value(), proven);
    std::vector<std::string> runs;
    for (const auto& train : schedule_.trains) {
      runs.push_back(test::Transcribe(*schedule_.timetable, static_cast<int>(runs.size()), *train));
    }
    return runs;
  }

  std::vector<std::string> Instructions() const { return Texts(schedule_.instructions); }
  std::vector<std::string> Alerts() const { return Texts(schedule_.alerts); }

  const rail::Timetable& line() const { return *rescheduler_->situation().timetable(); }
  Rescheduler& rescheduler() { return *rescheduler_; }
  const rail::Schedule& schedule() const { return schedule_; }
  const rail::Summary& summary() const { return schedule_.summary; }

 private:
  template <typename Items>
  static std::vector<std::string> Texts(const Items& items) {
    std::vector<std::string> texts;
    texts.reserve(items.size());
    for (const auto& item : items) texts.push_back(item.text);
    return texts;
  }

  std::unique_ptr<Rescheduler> rescheduler_;
  rail::Schedule schedule_;
};

// Trains 1 and 2 are timetabled to meet in B.
inline test::TinyLine TwoLoops() {
  return {.segments = "a B:2 b C:2 c",
          .trains = {"1 8:15 a 10 B/1 3 b 10 C/1 3 c 10", "2 8:02 c 10 C/2 3 b 10 B/2 3 a 10"}};
}

}  // namespace meetpass
