#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <nlohmann/json.hpp>
#include <stdexcept>
#include <thread>

#include "tests/bench/bench.h"
#include "tests/support/client_process.h"
#include "tests/support/displib_records.h"
#include "tests/support/shared_folder.h"

namespace meetpass::bench {
namespace {

using nlohmann::json;
using test::DisplibRecord;

constexpr double kEarlySeconds = 5;
constexpr const char* kNothing = "-";

struct Options {
  std::vector<std::string> prefixes;
  std::string time_limit = "60s";
  std::vector<std::string> passed_on;
};

Options ParseOptions(const std::vector<std::string>& words) {
  Options options;
  for (size_t next = 0; next < words.size();) {
    const std::string& word = words[next++];
    if (!word.starts_with('-')) {
      options.prefixes.push_back(word);
    } else if (next < words.size() && word == "--time-limit") {
      options.time_limit = words[next++];
    } else if (next < words.size() &&
               (word == "--method" || word == "--threads" || word == "--seed")) {
      options.passed_on.insert(options.passed_on.end(), {word, words[next++]});
    } else {
      throw std::invalid_argument(
          "usage: displib [PREFIX]... [--time-limit 60s] [--method NAME] [--threads N] [--seed N]");
    }
  }
  return options;
}

std::vector<DisplibRecord> Choose(std::vector<DisplibRecord> records,
                                  const std::vector<std::string>& prefixes) {
  if (prefixes.empty()) return records;
  std::vector<DisplibRecord> chosen;
  for (const std::string& prefix : prefixes) {
    const size_t before = chosen.size();
    std::ranges::copy_if(records, std::back_inserter(chosen), [&](const DisplibRecord& record) {
      return record.name.starts_with(prefix);
    });
    if (chosen.size() == before) throw std::invalid_argument("no problem begins with " + prefix);
  }
  return chosen;
}

// Waits for the process, and returns the peak of it and its CBC workers together.
double AwaitPeakMegabytes(test::ChildProcess& process) {
  double peak = 0;
  while (!process.HasExited()) {
    peak = std::max(peak, PeakMegabytes(process.pid()));
    std::this_thread::sleep_for(std::chrono::milliseconds(500));
  }
  return std::max(peak, process.peak_megabytes());
}

// Empty if the solution passes.
std::string FaultFoundBy(const std::filesystem::path& tool, const DisplibRecord& record,
                         const std::string& solution) {
  const char* const path = std::getenv("PATH");
  test::ChildProcess checker("/usr/bin/env", {"python3", tool, record.path, solution},
                             {.variables = {fmt::format("PATH={}", path ? path : "/usr/bin")}});
  return checker.Wait() == 0 ? "" : "the outside checker fails it: " + checker.err();
}

std::string SecondsCell(const json& summary, const char* key) {
  return summary.contains(key) ? fmt::format("{:.2f}", summary[key].get<double>()) : kNothing;
}

std::string NumberCell(const json& item, const char* key) {
  return item.contains(key) ? item[key].dump() : kNothing;
}

std::string EarlyCost(const json& summary) {
  if (summary["seconds"] < kEarlySeconds && summary["proven"] == false) return kNothing;
  std::string cost = kNothing;
  for (const json& entry : summary["history"]) {
    if (entry["seconds"] <= kEarlySeconds) cost = NumberCell(entry, "cost");
  }
  return cost;
}

std::string Gap(const json& summary, const DisplibRecord& record) {
  if (!summary.contains("cost")) return kNothing;
  const std::int64_t excess = summary["cost"].get<std::int64_t>() - record.record;
  if (excess == 0) return "0";
  if (record.record == 0) return fmt::format("{:+}", excess);
  return fmt::format("{:+.2f}%", 100.0 * excess / record.record);
}

std::string Shares(const json& gains) {
  double total = 0;
  for (const json& gain : gains) total += gain.get<double>();
  if (total == 0) return kNothing;
  const auto share = [&](const char* author) { return 100 * gains.value(author, 0.0) / total; };
  return fmt::format("{:.0f} / {:.0f} / {:.0f}", share("annealing"), share("search"), share("cbc"));
}

// Prints the problem's row, and returns what went wrong, if anything did.
std::string RunProblem(const DisplibRecord& record, const Options& options,
                       const std::optional<std::filesystem::path>& tool) {
  const test::ScratchFolder folder;
  const std::string solution = folder.path() / "solution.json";
  std::vector<std::string> arguments = {"displib",      record.path,       "-o", solution, "--json",
                                        "--time-limit", options.time_limit};
  arguments.insert(arguments.end(), options.passed_on.begin(), options.passed_on.end());
  test::ClientProcess process(arguments);
  const double megabytes = AwaitPeakMegabytes(process);
  if (process.out().empty()) return fmt::format("status {}\n{}", process.Wait(), process.err());

  const json summary = json::parse(process.out());
  std::string fault;
  if (!summary.contains("cost")) {
    fault = "no solution; the status is " + summary["status"].dump();
  } else if (!summary["warnings"].empty()) {
    fault = summary["warnings"].dump();
  } else if (summary["bound"] > record.record) {
    fault = "the bound is above the record";
  }
  if (tool && summary.contains("cost")) fault += FaultFoundBy(*tool, record, solution);
  PrintRow({record.name + (fault.empty() ? "" : " (FAULT)"), NumberCell(summary, "trains"),
            SecondsCell(summary, "first_solution_seconds"), EarlyCost(summary),
            NumberCell(summary, "cost"), NumberCell(summary, "bound"),
            summary["proven"] == true ? SecondsCell(summary, "seconds") : kNothing,
            std::to_string(record.record), std::to_string(record.competition_2025),
            Gap(summary, record), fmt::format("{:.0f}", megabytes), Shares(summary["gains"])});
  return fault;
}

}  // namespace

bool Displib(const std::vector<std::string>& words) {
  const Options options = ParseOptions(words);
  const std::vector<DisplibRecord> all = test::DisplibRecords();
  if (all.empty()) {
    fmt::print(stderr, "The DISPLIB problems are not here, and are left out.\n");
    return true;
  }
  const std::vector<DisplibRecord> records = Choose(all, options.prefixes);
  std::optional<std::filesystem::path> tool = test::SharedFolder() / "tools/check_displib.py";
  if (!std::filesystem::exists(*tool)) {
    fmt::print(stderr, "{} is not here; only Meetpass checks the solutions.\n", tool->string());
    tool.reset();
  }

  PrintHeader({"Problem", "Trains", "First solution, s", "Cost at 5s",
               "Cost at " + options.time_limit, "Bound", "Proof, s", "Record", "Competition 2025",
               "Gap to record", "Peak, MB", "Gain by annealing / search / CBC, %"});
  bool all_sound = true;
  for (const DisplibRecord& record : records) {
    const std::string fault = RunProblem(record, options, tool);
    if (fault.empty()) continue;
    fmt::print(stderr, "{}: {}\n", record.name, fault);
    all_sound = false;
  }
  return all_sound;
}

}  // namespace meetpass::bench
