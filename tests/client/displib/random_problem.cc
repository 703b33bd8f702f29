#include "tests/client/displib/random_problem.h"

#include <array>
#include <cstdint>
#include <utility>

#include "client/simulation/fortune.h"
#include "tests/client/displib/problems.h"

namespace meetpass::test {
namespace {

using displib::Operation;
using displib::Train;
using simulation::Dice;

// Each feature is in only some problems, so that the solver's shortcuts for the others are met too.
class Generator {
 public:
  Generator(int seed, int scale) : dice_(seed, Dice::Use::kFortune, {}), scale_(scale) {}

  displib::Problem Generate() {
    std::vector<Train> trains;
    std::vector<displib::Component> objective;
    for (int number = 0; number < trains_; ++number) {
      trains.push_back(NextTrain(number));
      AddCosts(number, trains.back(), objective);
    }
    return ProblemOf(std::move(trains), std::move(objective));
  }

 private:
  // Operations on a route that the next ones are joined to.
  using Ends = std::vector<int>;

  // The line has places with two tracks each. Without `on_a_line_`, trains jump about in it.
  Train NextTrain(int number) {
    const int way = number % 2 == 0 ? 1 : places_ - 1;
    const int rank = number / 2 % places_;
    int place = number % 2 == 0 ? rank : places_ - 1 - rank;
    Train train(1);
    if (under_way_ && number < 4 && !dice_.OneIn(4)) {
      train[0] = NextOperation(2 * place + rank);
      train[0].start_lb = 0;
      train[0].start_ub = 0;
      place = (place + way) % places_;
    } else if (dice_.OneIn(2)) {
      train[0].start_ub = 0;
    }
    Ends ends = {0};
    for (int stages = scale_ * (dice_.Below(3) + (trains_ < 4 ? 2 : 1)); stages > 0; --stages) {
      if (!on_a_line_) place = dice_.Below(places_);
      ends = AddStage(train, ends, place);
      place = (place + way) % places_;
    }
    Operation exit;
    if (exits_stay_ && dice_.OneIn(2 * scale_)) exit = NextOperation(AnyResource());
    if (deadlines_ && dice_.OneIn(3)) exit.start_ub = Time(8, 30);
    Append(train, ends, std::move(exit));
    return train;
  }

  Ends AddStage(Train& train, const Ends& before, int place) {
    const Operation main = NextOperation(2 * place);
    Ends ends = {Append(train, before, main)};
    if (!routes_ || dice_.OneIn(3)) return ends;
    // The other track is often alike in all else, and may not be open to every approach.
    Operation other = main;
    other.resources[0].resource = 2 * place + 1;
    if (dice_.OneIn(2)) other = NextOperation(2 * place + 1);
    if (deadlines_ && dice_.OneIn(8)) {
      other.start_lb = 5;
      other.start_ub = 4;
    }
    ends.push_back(Append(train, dice_.OneIn(4) ? Ends{before.back()} : before, std::move(other)));
    if (dice_.OneIn(4)) ends.back() = Append(train, {ends.back()}, NextOperation(AnyResource()));
    if (dice_.OneIn(10)) ends.push_back(before.front());  // A way round, or a successor twice.
    return ends;
  }

  static int Append(Train& train, const Ends& before, Operation operation) {
    const int index = static_cast<int>(train.size());
    for (const int end : before) train[end].successors.push_back(index);
    train.push_back(std::move(operation));
    return index;
  }

  Operation NextOperation(int resource) {
    Operation operation{.min_duration = dice_.Between(zero_durations_ ? 0 : 1, 4)};
    if (dice_.OneIn(4)) operation.start_lb = scale_ * dice_.Between(0, 8);
    if (deadlines_ && dice_.OneIn(6)) operation.start_ub = Time(4, 20);
    operation.resources.push_back(NextUse(resource));
    while (several_resources_ && dice_.OneIn(3)) {
      operation.resources.push_back(NextUse(AnyResource()));
    }
    return operation;
  }

  // Longer routes and more trains each make for later starts.
  std::int64_t Time(int least, int most) { return scale_ * scale_ * dice_.Between(least, most); }

  int AnyResource() { return dice_.Below(2 * places_); }

  displib::ResourceUse NextUse(int resource) {
    const auto [least, most] = releases_;
    return {.resource = resource, .release_time = dice_.Between(least, most)};
  }

  void AddCosts(int number, const Train& train, std::vector<displib::Component>& objective) {
    const int exit = static_cast<int>(train.size()) - 1;
    if (!dice_.OneIn(8)) objective.push_back(NextComponent(number, exit));
    while (costs_on_the_way_ && dice_.Percent(60)) {
      objective.push_back(NextComponent(number, dice_.Below(exit + 1)));
    }
  }

  displib::Component NextComponent(int train, int operation) {
    displib::Component component{.train = train, .operation = operation};
    if (!dice_.OneIn(4)) component.threshold = Time(0, 10);
    if (!steps_ || dice_.OneIn(2)) component.coeff = weight_ * dice_.Between(1, 3);
    if (steps_ && !dice_.OneIn(3)) component.increment = weight_ * dice_.Between(1, 6);
    return component;
  }

  Dice dice_;
  const int scale_;
  const int trains_ = scale_ * (dice_.Below(3) + 2);
  const int places_ = scale_ * (dice_.Below(3) + 2);
  const bool on_a_line_ = !dice_.OneIn(3);
  const bool routes_ = !dice_.OneIn(4);
  const bool under_way_ = dice_.OneIn(2);
  const bool several_resources_ = dice_.OneIn(2);
  const bool zero_durations_ = dice_.OneIn(2);
  const bool deadlines_ = dice_.OneIn(3);
  const bool steps_ = dice_.OneIn(2);
  const bool costs_on_the_way_ = dice_.OneIn(2);
  const bool exits_stay_ = dice_.OneIn(5);
  const int weight_ = dice_.OneIn(10) ? 1000 : 1;
  const std::pair<int, int> releases_ =
      std::to_array<std::pair<int, int>>({{0, 0}, {0, 3}, {2, 2}, {1, 4}})[dice_.Below(4)];
};

}  // namespace

displib::Problem RandomProblem(int seed, int scale) { return Generator(seed, scale).Generate(); }

}  // namespace meetpass::test
