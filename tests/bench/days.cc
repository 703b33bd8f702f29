// The same simulated days under several kinds of advice.

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <atomic>
#include <thread>

#include "tests/bench/bench.h"
#include "tests/client/simulation/audited_day.h"
#include "tests/solver/support/random_line.h"

namespace meetpass::bench {
namespace {

using rail::kMinute;

struct Advice {
  const char* name;
  rail::Settings settings;
};

constexpr std::chrono::seconds kTimeLimit(1);
constexpr auto kAdvice = std::to_array<Advice>({
    {"`keep-order`", {.time_limit = kTimeLimit, .method = rail::Method::kKeepOrder}},
    {"`first-come`", {.time_limit = kTimeLimit, .method = rail::Method::kFirstCome}},
    {"`auto`", {.time_limit = kTimeLimit}},
    {"`auto`, window 10m", {.time_limit = kTimeLimit, .commitment_window = 10 * kMinute}},
    {"`auto`, window 10m, gain 1h",
     {.time_limit = kTimeLimit, .commitment_window = 10 * kMinute, .minimum_gain = rail::kHour}},
});

struct Sums {
  double hours = 0;
  double final_hours = 0;
  double events = 0;
  double order_changes = 0;
  double sudden_changes = 0;
  double changing_schedules = 0;
  size_t invalid_schedules = 0;
  size_t deadlocks = 0;
  size_t changed_facts = 0;
};

// One day at a time on each core.
Sums RunDays(const test::Line& line, const std::vector<int>& seeds, const Advice& advice) {
  std::vector<test::AuditedDay> days(seeds.size());
  std::atomic<size_t> next = 0;
  {
    std::vector<std::jthread> threads(std::max(1U, std::thread::hardware_concurrency()));
    for (std::jthread& thread : threads) {
      thread = std::jthread([&] {
        for (size_t i = next++; i < seeds.size(); i = next++) {
          days[i] = test::RunAuditedDay(line.timetable, {.seed = seeds[i]}, advice.settings);
          days[i].feed = std::vector<rail::Event>();
        }
      });
    }
  }
  Sums sums;
  for (const test::AuditedDay& day : days) {
    sums.hours += static_cast<double>(day.delays.total_delay) / rail::kHour;
    sums.final_hours += static_cast<double>(day.delays.final_delay) / rail::kHour;
    sums.events += static_cast<double>(day.tally.events);
    sums.order_changes += static_cast<double>(day.tally.order_changes);
    sums.sudden_changes += static_cast<double>(day.tally.sudden_changes);
    sums.changing_schedules += static_cast<double>(day.tally.changing_schedules);
    sums.invalid_schedules += day.invalid_schedules.size();
    sums.deadlocks += day.deadlocks.size();
    sums.changed_facts += day.changed_facts.size();
  }
  return sums;
}

}  // namespace

// Two tables: what the advice saved, and how steady and sound it was.
void Days() {
  const std::vector<int> seeds = test::Seeds(100);
  const auto days = static_cast<double>(seeds.size());
  std::vector<std::vector<std::string>> steadiness;
  PrintHeader({"Line", "Advice", "Days", "Events a day", "Total delay a day", "Final delay a day",
               "Saved against keeping", "Saved against first come"});
  for (const test::Line& line : Lines()) {
    std::array<Sums, kAdvice.size()> all;
    for (size_t i = 0; i < kAdvice.size(); ++i) {
      const Sums& sums = all[i] = RunDays(line, seeds, kAdvice[i]);
      const auto saved = [&](size_t against) {
        return i <= against ? ""
                            : fmt::format("{:.0f}%", 100 * (1 - sums.hours / all[against].hours));
      };
      PrintRow({line.timetable->territory, kAdvice[i].name, std::to_string(seeds.size()),
                Figure(sums.events / days), Figure(sums.hours / days) + " h",
                Figure(sums.final_hours / days) + " h", saved(0), saved(1)});
      steadiness.push_back(
          {line.timetable->territory, kAdvice[i].name, Figure(sums.changing_schedules / days),
           Figure(100 * sums.changing_schedules / sums.events), Figure(sums.order_changes / days),
           Figure(sums.sudden_changes / days), std::to_string(sums.invalid_schedules),
           std::to_string(sums.deadlocks), std::to_string(sums.changed_facts)});
    }
  }
  fmt::print("\n");
  PrintHeader({"Line", "Advice", "Schedules a day that change an order", "Per 100 events",
               "Changes of order a day", "At short notice", "Invalid schedules", "Deadlocks",
               "Changed facts"});
  for (const std::vector<std::string>& row : steadiness) PrintRow(row);
}

}  // namespace meetpass::bench
