#include "solver/day/model/preparation.h"

#include <algorithm>
#include <limits>
#include <stdexcept>
#include <utility>

#include "solver/day/past/readings.h"

namespace meetpass::day {
namespace {

using rail::TrainIndex;

// The time of clearance moves on in steps, so that the schedule does not change with every event.
constexpr rail::Seconds kClearanceStep = 15 * rail::kMinute;

void Strand(Progress& progress, rail::Seconds now) {
  Course& course = progress.course;
  course.Truncate(progress.happened);
  course.times.back() =
      engine::ToInstant(((now + kClearanceTime) / kClearanceStep + 1) * kClearanceStep);
  course.stranded = true;
  progress.advised = std::min(progress.advised, progress.happened);
}

class Preparer {
 public:
  Preparer(const Evidence& evidence, std::span<const int> dropped, const Patience& patience)
      : evidence_(evidence), dropped_(dropped), patience_(patience) {}

  Preparation Run() && {
    ReconstructPast();
    if (!KeepDemands()) {
      do {
        Unblock();
        ReconstructPast();
      } while (!Keep({}));
      KeepMost(Wanted());
    }
    result_.hurried |= hurried_;
    return std::move(result_);
  }

  std::optional<Preparation> RunOn(Preparation known) && {
    result_ = std::move(known);
    if (!KeepDemands()) return std::nullopt;
    result_.hurried |= hurried_;
    return std::move(result_);
  }

 private:
  // Starts afresh from the limits of presumption and the deadlocks found so far.
  void ReconstructPast() {
    result_ = {.past = day::ReconstructPast(evidence_, presumption_limits_, readings_),
               .deadlocks = blocked_};
    for (const auto& [one, other] : result_.past.head_on) result_.deadlocks.push_back({one, other});
    for (std::vector<TrainIndex>& trains : result_.deadlocks) {
      std::erase_if(trains,
                    [&](TrainIndex train) { return !result_.past.trains[train].UnderWay(); });
      for (const TrainIndex train : trains)
        Strand(result_.past.trains[train], *evidence_.situation.now());
    }
  }

  // To be asked where time makes a difference.
  bool Hurry() { return hurried_ = hurried_ || !patience_.thorough(); }

  // Gives up the demands that are hopeless, and returns the others.
  std::vector<Demand> Wanted() {
    const rail::Timetable& timetable = *evidence_.situation.timetable();
    std::vector<Demand> wanted;
    for (Demand& demand : ListDemands(evidence_, result_.past)) {
      const bool hopeless =
          demand.lost || std::ranges::count(dropped_, demand.ConnectionIn(timetable)) > 0;
      (hopeless ? result_.given_up : wanted).push_back(std::move(demand));
    }
    return wanted;
  }

  // False if there is no future even with none.
  bool KeepDemands() {
    const std::vector<Demand> wanted = Wanted();
    if (Keep(wanted)) return true;
    if (wanted.empty() || !Keep({})) return false;
    KeepSome(wanted);
    return true;
  }

  // Adds all these to the demands that are kept, or none.
  bool Keep(std::span<const Demand> demands) {
    std::vector<Demand> kept = result_.kept;
    kept.insert(kept.end(), demands.begin(), demands.end());
    std::unique_ptr<Instance> instance = TryInstance(evidence_, result_.past, kept, patience_);
    if (!instance) return false;
    result_.kept = std::move(kept);
    result_.instance = std::move(instance);
    return true;
  }

  void KeepMost(std::span<const Demand> demands) {
    if (!demands.empty() && !Keep(demands)) KeepSome(demands);
  }

  // For demands that cannot all be added: adds each that can be, in order. In a hurry, commitments
  // and connections, of which there can be thousands, are not told apart any further.
  void KeepSome(std::span<const Demand> demands) {
    if ((Hurry() && demands.front().kind >= Demand::Kind::kCommitment) || demands.size() == 1) {
      result_.given_up.insert(result_.given_up.end(), demands.begin(), demands.end());
      return;
    }
    KeepMost(demands.first(demands.size() / 2));
    KeepMost(demands.subspan(demands.size() / 2));
  }

  // Takes one step out of a deadlock. The first of these that applies: a train is presumed to have
  // cleared the line; the latest presumed move is taken back, or in a hurry all of that train's;
  // the trains cross on an unknown track; they are stranded.
  void Unblock() {
    const std::vector<Progress>& trains = result_.past.trains;
    const std::vector<TrainIndex> blocked =
        Instance(evidence_, result_.past, {}).BlockedTrains(patience_.thorough);
    if (std::ranges::all_of(blocked,
                            [&](TrainIndex train) { return trains[train].course.stranded; }))
      throw std::logic_error("no schedule was found, though no train is blocked");
    presumption_limits_.resize(trains.size(), std::numeric_limits<int>::max());
    const auto presume_anew = [&] {
      for (const TrainIndex train : blocked) {
        if (!trains[train].course.stranded)
          presumption_limits_[train] = std::numeric_limits<int>::max();
      }
    };
    if (const auto entry = FindClearance(evidence_.situation, result_.past, blocked)) {
      readings_.entries.push_back(*entry);
      return presume_anew();
    }
    const TrainIndex latest = std::ranges::max(blocked, {}, [&](TrainIndex train) {
      const Progress& progress = trains[train];
      return std::pair(progress.happened > progress.known,
                       progress.course.times[progress.happened - 1]);
    });
    const bool hurry = Hurry();
    if (trains[latest].happened > trains[latest].known) {
      presumption_limits_[latest] = hurry ? trains[latest].known : trains[latest].happened - 1;
      return;
    }
    if (const auto crossing = ChooseCrossing(evidence_.situation, result_.past, blocked)) {
      readings_.crossings.push_back(*crossing);
      return presume_anew();
    }
    for (const TrainIndex train : blocked) presumption_limits_[train] = 0;
    blocked_.push_back(blocked);
  }

  const Evidence& evidence_;
  std::span<const int> dropped_;
  const Patience& patience_;
  std::vector<int> presumption_limits_;
  Readings readings_;
  std::vector<std::vector<TrainIndex>> blocked_;
  Preparation result_;
  bool hurried_ = false;
};

}  // namespace

Preparation Prepare(const Evidence& evidence, std::span<const int> dropped,
                    const Patience& patience) {
  return Preparer(evidence, dropped, patience).Run();
}

std::optional<Preparation> Prepare(const Evidence& evidence, Preparation known,
                                   std::span<const int> dropped, const Patience& patience) {
  return Preparer(evidence, dropped, patience).RunOn(std::move(known));
}

std::unique_ptr<Instance> TryInstance(const Evidence& evidence, const Past& past,
                                      std::span<const Demand> demands, const Patience& patience) {
  auto instance = std::make_unique<Instance>(evidence, past, demands);
  // A bare timetable is seldom in need of a fallback, and can always be given one. But only keeping
  // its orders tells what it means to happen within one second.
  const bool bare = evidence.published.trains.empty() &&
                    evidence.situation.timetable()->reordering_threshold == 0 &&
                    instance->formulation().problem().clauses.empty() &&
                    !instance->baseline().workspace().uses_ticks();
  return bare || instance->Secure(evidence, past, patience) ? std::move(instance) : nullptr;
}

}  // namespace meetpass::day
