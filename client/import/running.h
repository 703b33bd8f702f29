#pragma once

#include <absl/time/civil_time.h>

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "solver/rail/clock_time.h"

// How trains really ran on past days.
namespace meetpass::importing {

// An arrival or a departure. A year has millions, so it is small.
struct RecordedMove {
  std::int32_t planned = 0;
  std::optional<std::int32_t> delay;  // Negative if it was early.

  std::optional<rail::Seconds> actual() const {
    return delay ? std::optional<rail::Seconds>(planned + *delay) : std::nullopt;
  }
};

struct RecordedCall {
  std::int32_t station = 0;  // In Running::stations.
  RecordedMove arrival;
  RecordedMove departure;
};

// One train on one day.
struct RecordedRun {
  absl::CivilDay date;
  std::string train;
  // At least two, and no station twice in a row. The planned times never go back.
  std::vector<RecordedCall> calls;
};

struct Running {
  std::vector<std::string> stations;
  std::vector<RecordedRun> runs;   // In order of date.
  std::vector<std::string> notes;  // For people, each as a sentence.
};

// Some of the days of a Running, which must outlast it.
struct History {
  std::span<const std::string> stations;
  std::span<const RecordedRun> runs;
};

// The runs that have the date of the first.
inline std::span<const RecordedRun> FirstDay(std::span<const RecordedRun> runs) {
  size_t count = 0;
  while (count < runs.size() && runs[count].date == runs.front().date) ++count;
  return runs.first(count);
}

}  // namespace meetpass::importing
