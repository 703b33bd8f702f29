#include "client/reports/study_view.h"

#include <fmt/format.h>

#include <chrono>

#include "client/reports/terminal.h"
#include "proto/text/settings_words.h"
#include "proto/translation/settings.h"

namespace meetpass::client {
namespace {

std::vector<std::string> Cells(const Trial& trial, std::string (*duration)(rail::Seconds)) {
  const rail::Summary& summary = trial.summary;
  using std::to_string;
  return {
      duration(trial.size),
      trial.horizon ? duration(*trial.horizon) : "none",
      text::Name(translation::ToMessage(summary.objective)),
      duration(summary.figures.total_delay),
      duration(summary.figures.final_delay),
      to_string(summary.figures.delayed_trains),
      to_string(summary.figures.delayed_movements),
      to_string(trial.movements),
      to_string(summary.effort.conflicts),
      to_string(summary.effort.nodes),
      to_string(summary.effort.columns),
      to_string(summary.effort.rows),
      summary.proved_by ? "yes" : "no",
      fmt::format("{:.2f}", std::chrono::duration<double, std::milli>(summary.solve_time).count())};
}

}  // namespace

std::string FormatStudy(std::span<const Trial> trials) {
  Table table = {
      {"", "", "", "Total", "Final", "Late", "Late", "Open", "", "Search", "MILP", "MILP"},
      {"Size", "Horizon", "Objective", "delay", "delay", "trains", "moves", "moves", "Conflicts",
       "nodes", "columns", "rows", "Proven", "ms"}};
  for (const Trial& trial : trials) table.push_back(Cells(trial, rail::FormatDuration));
  return FormatTable(table);
}

std::string FormatStudyAsCsv(std::span<const Trial> trials) {
  std::string text =
      "size_s,horizon_s,objective,total_delay_s,final_delay_s,delayed_trains,delayed_movements,"
      "open_movements,conflicts,search_nodes,milp_columns,milp_rows,proven,solve_ms\n";
  const auto in_seconds = [](rail::Seconds duration) { return std::to_string(duration); };
  for (const Trial& trial : trials) {
    text += fmt::format("{}\n", fmt::join(Cells(trial, in_seconds), ","));
  }
  return text;
}

}  // namespace meetpass::client
