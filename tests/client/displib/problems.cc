#include "tests/client/displib/problems.h"

#include <iterator>
#include <nlohmann/json.hpp>
#include <utility>

namespace meetpass::test {
namespace {

using nlohmann::json;

json ToJson(const displib::Operation& operation, const std::vector<std::string>& names) {
  json item = {{"min_duration", operation.min_duration}, {"successors", operation.successors}};
  if (operation.start_lb > 0) item["start_lb"] = operation.start_lb;
  if (operation.start_ub) item["start_ub"] = *operation.start_ub;
  for (const auto& [resource, release_time] : operation.resources) {
    item["resources"].push_back({{"resource", names[resource]}, {"release_time", release_time}});
  }
  return item;
}

}  // namespace

displib::Train Through(const std::vector<int>& resources, int duration, int release_time) {
  displib::Train train = {{.successors = {1}}};
  for (const int resource : resources) {
    train.push_back({.min_duration = duration,
                     .resources = {{resource, release_time}},
                     .successors = {static_cast<int>(train.size()) + 1}});
  }
  train.emplace_back();
  return train;
}

displib::Problem ProblemOf(std::vector<displib::Train> trains,
                           std::vector<displib::Component> objective) {
  displib::Problem problem{.trains = std::move(trains), .objective = std::move(objective)};
  for (const displib::Train& train : problem.trains) {
    for (const displib::Operation& operation : train) {
      for (const displib::ResourceUse& use : operation.resources) {
        while (std::ssize(problem.resources) <= use.resource) {
          problem.resources.push_back('r' + std::to_string(problem.resources.size()));
        }
      }
    }
  }
  return problem;
}

std::string ToJson(const displib::Problem& problem) {
  json file = {{"trains", json::array()}, {"objective", json::array()}};
  for (const displib::Train& train : problem.trains) {
    json& operations = file["trains"].emplace_back(json::array());
    for (const displib::Operation& operation : train) {
      operations.push_back(ToJson(operation, problem.resources));
    }
  }
  for (const displib::Component& component : problem.objective) {
    file["objective"].push_back({{"type", "op_delay"},
                                 {"train", component.train},
                                 {"operation", component.operation},
                                 {"threshold", component.threshold},
                                 {"coeff", component.coeff},
                                 {"increment", component.increment}});
  }
  return file.dump();
}

}  // namespace meetpass::test
