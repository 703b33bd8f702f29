#include "solver/engine/portfolio/improver.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "solver/engine/milp/worker.h"

namespace meetpass::engine {
namespace {

using Clock = std::chrono::steady_clock;

constexpr double kMemory = 10;  // Seconds.
// Of the time, while none gains.
constexpr double kAnnealingShare = 0.85;
constexpr double kSearchShare = 0.1;
constexpr double kCbcShare = 0.05;

}  // namespace

Improver::Improver(const Layout& layout, const Plan& plan, Incumbent& incumbent, Helpers helpers,
                   std::uint32_t seed, Publisher publish)
    : problem_(layout.problem),
      plan_(plan),
      incumbent_(incumbent),
      publish_(std::move(publish)),
      graph_(layout),
      annealer_(graph_, seed),
      search_(Author::kSearch, seed),
      cbc_(Author::kCbc, ~seed) {
  arms_.push_back({Author::kAnnealing, kAnnealingShare});
  if (helpers.search) arms_.push_back({Author::kSearch, kSearchShare});
  if (helpers.cbc) arms_.push_back({Author::kCbc, kCbcShare});
}

// The one that is furthest behind its due: its own share, and its part in the gain per second.
Improver::Arm& Improver::ChooseArm() {
  constexpr double kInstant = 0.05;
  const auto rate = [](const Arm& arm) { return arm.gain / (arm.seconds + kInstant); };
  double rates = 0;
  for (const Arm& arm : arms_) rates += rate(arm);
  return *std::ranges::min_element(arms_, {}, [&](const Arm& arm) {
    return (arm.seconds + kInstant) / (arm.share + (rates > 0 ? rate(arm) / rates : 0));
  });
}

// False if the graph cannot hold the incumbent.
bool Improver::CatchUp() {
  const std::shared_ptr<const Solution> best = incumbent_.standing().best;
  if (!best) return false;
  if (!loaded_ || best->cost < graph_.cost()) {
    loaded_ = graph_.Load(PlanAfter(problem_, *best, plan_));
  }
  return loaded_;
}

// If another thread has improved on the same solution meanwhile, tries both changes together too.
void Improver::Publish(const Plan& before, Author author) {
  const std::shared_ptr<const Solution> rival = incumbent_.standing().best;
  const Plan own = graph_.ToPlan();
  const Cost cost = graph_.cost();
  publish_(own, author);
  if (rival->cost >= SolutionOf(problem_, before).cost) return;
  Solution changes;
  for (TrainId train = 0; train < std::ssize(problem_.trains); ++train) {
    Run run = RunOf(problem_, own, train);
    if (run != RunOf(problem_, before, train)) changes.runs.push_back(std::move(run));
  }
  loaded_ = graph_.Load(PlanAfter(problem_, changes, PlanAfter(problem_, *rival, plan_))) &&
            graph_.cost() < std::min(cost, rival->cost);
  if (loaded_) publish_(graph_.ToPlan(), author);
}

bool Improver::Step(Clock::time_point deadline, const KeepGoing& keep_going) {
  if (!CatchUp()) return false;
  const Clock::time_point began = Clock::now();
  const Plan before = graph_.ToPlan();
  const Cost cost = graph_.cost();
  Arm& arm = ChooseArm();
  if (arm.author == Author::kAnnealing) {
    annealer_.Round(deadline, keep_going);
  } else {
    try {
      const auto plan = (arm.author == Author::kCbc ? cbc_ : search_).Resolve(graph_, keep_going);
      if (plan) loaded_ = graph_.Load(*plan);
    } catch (const milp::WorkerError& error) {
      incumbent_.Warn(error.what());
      arms_.pop_back();
      return true;
    }
  }
  const double seconds = std::chrono::duration<double>(Clock::now() - began).count();
  arm.seconds += seconds;
  if (loaded_ && graph_.cost() < cost) {
    arm.gain += Worth(cost - graph_.cost());
    Publish(before, arm.author);
  }
  for (Arm& any : arms_) {
    any.seconds *= std::exp(-seconds / kMemory);
    any.gain *= std::exp(-seconds / kMemory);
  }
  return true;
}

}  // namespace meetpass::engine
