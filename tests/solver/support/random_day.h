#pragma once

#include <gtest/gtest.h>

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "solver/rescheduler.h"
#include "tests/solver/support/day.h"
#include "tests/solver/support/random_feed.h"
#include "tests/solver/support/random_line.h"

namespace meetpass::test {

// A Rescheduler on a rich random line, and a record of all that it has been told. An exception that
// it throws is thrown on with the day's transcript.
class RandomDay {
 public:
  struct Options {
    rail::Method method = rail::Method::kSearch;
    LineSize size = {};
    bool reports = true;
    bool steadying = true;  // The settings that give up delay for steadier advice.
    std::chrono::milliseconds time_limit = std::chrono::minutes(1);
  };

  RandomDay(int seed, const Options& options);

  // Applies a few events, most overrides only if they pass Vet. Sometimes moves the wall clock, or
  // changes the settings.
  void Proceed();
  // Goes on with a new Rescheduler, from the schedule last published.
  void Restart();
  void Apply(const rail::Event& event);
  bool PassesVet(const rail::Event& event);
  // The schedule counts as published only from the next call of any of the above.
  rail::Schedule Solve(const SolveOptions& options = {});

  void TakeAsPublished();

  const Day& day() const { return day_; }
  RandomLine& line() { return line_; }
  rail::Event NextPin() { return feed_.NextPin(rescheduler_->situation()); }

  testing::AssertionResult Fault(const rail::Schedule& schedule) const;
  testing::AssertionResult IsValid(const rail::Schedule& schedule) const;

 private:
  template <typename Action>
  auto Transcribed(const Action& action);
  void Configure();

  Options options_;
  RandomLine line_;
  RandomFeed feed_;
  bool has_wall_clock_;
  Day day_;
  std::unique_ptr<Rescheduler> rescheduler_;
  std::optional<rail::Schedule> solved_;
};

// For tests that every optimising method has to pass.
class LiveMethod : public testing::TestWithParam<rail::Method> {
 public:
  static auto All() {
    using rail::Method;
    return testing::Values(Method::kAuto, Method::kCbc, Method::kSearch, Method::kReference);
  }
  static std::string Name(const testing::TestParamInfo<rail::Method>& info);

 protected:
  // Fewer where each solve is a round trip to CBC.
  static std::vector<int> Seeds(int count) {
    if (GetParam() == rail::Method::kReference) return test::Seeds(count / 100);
    return test::Seeds(GetParam() == rail::Method::kSearch ? count : count / 10);
  }
};

}  // namespace meetpass::test
