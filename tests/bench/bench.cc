#include "tests/bench/bench.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <filesystem>
#include <fstream>
#include <optional>

#include "proto/translation/event.h"
#include "solver/rescheduler.h"

namespace meetpass::bench {

std::vector<test::Line> Lines() {
  std::vector<test::Line> lines = {test::PapersLine()};
  if (auto real = test::ItalianLine()) {
    lines.push_back(*std::move(real));
  } else {
    fmt::print(stderr, "The Italian line is not here, and is left out.\n");
  }
  return lines;
}

rail::Summary SolveAfresh(const std::shared_ptr<const rail::Timetable>& timetable,
                          const std::vector<v1::Event>& events, const rail::Settings& settings) {
  const auto began = std::chrono::steady_clock::now();
  Rescheduler rescheduler(timetable, settings);
  for (const v1::Event& event : events) rescheduler.Apply(translation::ToEvent(event, *timetable));
  rail::Summary summary = rescheduler.Solve().summary;
  summary.solve_time = std::chrono::steady_clock::now() - began;
  return summary;
}

double PeakMegabytes(pid_t pid) {
  double megabytes = 0;
  for (const auto& entry : std::filesystem::directory_iterator("/proc")) {
    std::ifstream status(entry.path() / "status");
    bool ours = false;
    for (std::string word; status >> word;) {
      double value = 0;
      if ((word == "Pid:" || word == "PPid:") && status >> value) ours = ours || value == pid;
      if (word == "VmHWM:" && ours && status >> value) megabytes += value * 1024 / 1e6;
    }
  }
  return megabytes;
}

double Percentile(std::vector<double> values, int percent) {
  std::ranges::sort(values);
  return values.at(std::min(values.size() * percent / 100, values.size() - 1));
}

std::string Figure(double value) {
  const int whole_digits = value > 0 ? static_cast<int>(std::floor(std::log10(value))) + 1 : 1;
  return fmt::format("{:.{}f}", value, std::max(0, 3 - whole_digits));
}

void PrintHeader(const std::vector<std::string>& cells) {
  PrintRow(cells);
  fmt::print("|{}|\n", fmt::join(std::vector<std::string>(cells.size(), "---"), "|"));
}

void PrintRow(const std::vector<std::string>& cells) {
  fmt::print("| {} |\n", fmt::join(cells, " | "));
  std::fflush(stdout);
}

}  // namespace meetpass::bench
