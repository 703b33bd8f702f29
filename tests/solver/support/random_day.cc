#include "tests/solver/support/random_day.h"

#include <algorithm>
#include <array>
#include <chrono>
#include <cstddef>
#include <exception>
#include <stdexcept>

#include "solver/rail/input_error.h"
#include "tests/solver/support/plain_rules.h"
#include "tests/solver/support/resumed.h"
#include "tests/solver/support/transcript.h"

namespace meetpass::test {

RandomDay::RandomDay(int seed, const Options& options)
    : options_(options),
      line_(seed, {options.size.most_trains, options.size.most_segments, /*rich=*/true,
                   options.size.imported, options.size.spread}),
      feed_(line_, options.reports),
      has_wall_clock_(line_.OneIn(4)),
      day_{.timetable = line_.timetable()},
      rescheduler_(std::make_unique<Rescheduler>(day_.timetable)) {
  Configure();
}

template <typename Action>
auto RandomDay::Transcribed(const Action& action) {
  TakeAsPublished();
  try {
    return action();
  } catch (const std::exception& error) {
    throw std::runtime_error(Transcribe(day_) + error.what());
  }
}

void RandomDay::Proceed() {
  TakeAsPublished();
  if (has_wall_clock_ && line_.OneIn(2)) {
    day_.wall = std::max(day_.wall.value_or(0), feed_.NextWall());
    Transcribed([&] { return rescheduler_->Advance(*day_.wall); });
    if (line_.OneIn(2)) return;
  }
  if (line_.OneIn(8)) Configure();
  if (line_.OneIn(12)) return;
  do {
    const rail::Event event =
        feed_.NextEvent(rescheduler_->situation(), day_.published.value_or(Runs{}));
    if (!event.is_override() || line_.OneIn(4) || PassesVet(event)) Apply(event);
  } while (line_.OneIn(3));
}

void RandomDay::Restart() {
  Transcribed([&] {
    if (day_.wall) day_.wall = day_.published_now;
    rescheduler_ = Resumed(day_);
  });
}

void RandomDay::Apply(const rail::Event& event) {
  Transcribed([&] { rescheduler_->Apply(day_.events.emplace_back(event)); });
}

bool RandomDay::PassesVet(const rail::Event& event) {
  return Transcribed([&] {
    try {
      rescheduler_->Vet(event);
      return true;
    } catch (const rail::InputError& error) {
      if (error.kind() != rail::InputError::Kind::kClash) throw;
      return false;
    } catch (const std::exception& error) {
      throw std::runtime_error("vetting " + Transcribe(*Standing(day_).timetable, event) +
                               error.what());
    }
  });
}

rail::Schedule RandomDay::Solve(const SolveOptions& options) {
  solved_ = Transcribed([&] { return rescheduler_->Solve(options); });
  return *solved_;
}

testing::AssertionResult RandomDay::Fault(const rail::Schedule& schedule) const {
  return testing::AssertionFailure() << Transcribe(day_) << "returned:\n" << Transcribe(schedule);
}

testing::AssertionResult RandomDay::IsValid(const rail::Schedule& schedule) const {
  const auto broken = BrokenRules(day_, schedule);
  if (broken.empty()) return testing::AssertionSuccess();
  return Fault(schedule) << "breaks rules " << testing::PrintToString(broken);
}

void RandomDay::Configure() {
  day_.settings = options_.steadying ? feed_.NextSettings() : line_.NextSettings();
  day_.settings.method = options_.method;
  day_.settings.time_limit = options_.time_limit;
  rescheduler_->Configure(day_.settings);
}

void RandomDay::TakeAsPublished() {
  if (solved_) day_.Publish(*solved_);
  solved_.reset();
}

std::string LiveMethod::Name(const testing::TestParamInfo<rail::Method>& info) {
  return std::array{"Auto", "Cbc", "Search", "Reference"}[static_cast<std::size_t>(info.param)];
}

}  // namespace meetpass::test
