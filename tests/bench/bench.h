#pragma once

#include <sys/types.h>

#include <chrono>
#include <string>
#include <vector>

#include "solver/rail/schedule.h"
#include "tests/support/cases.h"

namespace meetpass::bench {

// Each prints one table, in Markdown.
void Cases();
void Reference();
void Latency();
void ServerMemory();
void TwoDisturbances();
void Savings();
void Days();
void Buffer();
void LiveDay();
void Imports();
void History();
// Takes the words after its name. False if a run ends with no valid solution, or with a warning.
bool Displib(const std::vector<std::string>& words);
// Likewise. False if anything was lost.
bool Load(const std::vector<std::string>& words);

// The paper's line, and the real one if it is at hand.
std::vector<test::Line> Lines();

// From a new Rescheduler, whose making counts in the solve time.
rail::Summary SolveAfresh(const std::shared_ptr<const rail::Timetable>& timetable,
                          const std::vector<v1::Event>& events, const rail::Settings& settings);

inline double Milliseconds(std::chrono::nanoseconds time) {
  return std::chrono::duration<double, std::milli>(time).count();
}

template <typename Work>
double MillisecondsOf(const Work& work) {
  const auto began = std::chrono::steady_clock::now();
  work();
  return Milliseconds(std::chrono::steady_clock::now() - began);
}

// The peak resident size of a process and of its children now alive.
double PeakMegabytes(pid_t pid);

double Percentile(std::vector<double> values, int percent);

// Three significant digits, and no exponent.
std::string Figure(double value);
void PrintHeader(const std::vector<std::string>& cells);
void PrintRow(const std::vector<std::string>& cells);

}  // namespace meetpass::bench
