#include "client/displib/writer.h"

#include <fmt/compile.h>
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <iterator>
#include <nlohmann/json.hpp>

namespace meetpass::displib {
namespace {

using Json = nlohmann::ordered_json;

double SecondsOf(const Progress& progress) {
  return std::round(progress.elapsed.count() * 1e3) / 1e3;
}

Json ToJson(const Progress& progress) {
  Json json = {{"seconds", SecondsOf(progress)}};
  if (progress.cost) {
    json["cost"] = *progress.cost;
    json["found_by"] = Name(progress.found_by);
  }
  json["bound"] = progress.bound;
  json["bounded_by"] = Name(progress.bounded_by);
  return json;
}

std::string_view Status(const Outcome& outcome) {
  if (outcome.best) return outcome.progress.proven() ? "optimal" : "feasible";
  return outcome.infeasible ? "infeasible" : "unknown";
}

}  // namespace

// With no tree of JSON between, since this is written while the solver waits.
std::string FormatSolution(const Solution& solution) {
  std::string text = fmt::format(R"({{"objective_value":{},"events":[)", solution.objective_value);
  for (const Event& event : solution.events) {
    fmt::format_to(std::back_inserter(text),
                   FMT_COMPILE(R"({{"time":{},"train":{},"operation":{}}},)"), event.time,
                   event.train, event.operation);
  }
  if (text.ends_with(',')) text.pop_back();
  return text + "]}\n";
}

std::string FormatSummary(const Problem& problem, const Outcome& outcome, bool with_solution) {
  Json summary = {{"status", Status(outcome)},
                  {"proven", outcome.progress.proven() || outcome.infeasible},
                  {"trains", problem.trains.size()}};
  summary.update(ToJson(outcome.progress));
  if (outcome.infeasible) summary.erase("bound");
  const auto first = std::ranges::find_if(
      outcome.history, [](const Progress& progress) { return progress.cost.has_value(); });
  if (first != outcome.history.end()) summary["first_solution_seconds"] = SecondsOf(*first);
  summary["gains"] = Json::object();
  for (const auto& [author, gain] : outcome.gains) {
    summary["gains"][std::string(Name(author))] = gain;
  }
  summary["history"] = Json::array();
  for (const Progress& progress : outcome.history) summary["history"].push_back(ToJson(progress));
  summary["warnings"] = outcome.warnings;
  if (with_solution && outcome.best) {
    summary["solution"] = Json::parse(FormatSolution(*outcome.best));
  }
  return summary.dump(-1, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace meetpass::displib
