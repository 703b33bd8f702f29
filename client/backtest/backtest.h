#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <map>
#include <span>
#include <stop_token>
#include <string>
#include <tuple>
#include <vector>

#include "client/import/railway/conversion.h"
#include "client/import/running.h"
#include "solver/rail/settings.h"

// Reports recorded days to a rescheduler, and scores its forecasts against what then happened.
namespace meetpass::backtest {

// Arrivals are scored up to an hour ahead by the timetable, in bins of five minutes.
inline constexpr rail::Seconds kBin = 5 * rail::kMinute;
inline constexpr size_t kBins = 12;
// A forecast that is further off than this is counted apart.
inline constexpr rail::Seconds kFarOff = 10 * rail::kMinute;

enum Forecaster : std::uint8_t {
  kMeetpass,
  kDelayStays,
  kUsualChange,  // Adds the median change of delay between the same two places on earlier days.
  kForecasters,
};

struct Errors {
  std::int64_t count = 0;
  rail::Seconds sum = 0;
  std::int64_t far_off = 0;

  Errors& operator+=(const Errors& other);
  double mean() const {
    return count > 0 ? static_cast<double>(sum) / static_cast<double>(count) : 0;
  }
};

// A train's worst forecast of its day.
struct Miss {
  absl::CivilDay date;
  std::string train;
  std::string station;
  rail::Seconds made = 0;
  rail::Seconds forecast = 0;
  rail::Seconds actual = 0;
  std::string cause;

  rail::Seconds error() const { return std::abs(forecast - actual); }
};

struct Score {
  std::array<std::array<Errors, kBins>, kForecasters> errors;
  std::vector<Miss> misses;
  std::vector<std::chrono::nanoseconds> solve_times;
  std::int64_t days = 0;
  std::int64_t reports = 0;
  std::int64_t refused = 0;
  // Alerts, each once.
  std::int64_t set_aside = 0;
  std::int64_t unknown_loops = 0;
  std::int64_t deadlocks = 0;
};

struct Options {
  importing::ConversionOptions import;  // But for its history.
  bool learns = true;
  rail::Settings settings;
  std::stop_token stop;
};

// Goes through the days of a Running in order, so that each is scored with knowledge of earlier
// ones only. `running` must outlast it. Not thread-safe.
class Backtest {
 public:
  Backtest(const importing::Running& running, Options options);

  // The runs of the next day; none after the last.
  std::span<const importing::RecordedRun> next() const;
  // Each moves on by a day. Throws rail::InputError if the day's plan cannot be imported.
  void SkipDay();
  void ScoreDay();

  const Score& score() const { return score_; }

 private:
  // From a station, by arrival or departure, to a later station, with a delay in one of four bands.
  using Stretch = std::tuple<std::int32_t, bool, std::int32_t, int>;
  class Day;

  const importing::Running& running_;
  Options options_;
  size_t done_ = 0;  // Runs.
  std::map<Stretch, std::vector<std::int32_t>> changes_;
  Score score_;
};

}  // namespace meetpass::backtest
