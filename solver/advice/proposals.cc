#include "solver/advice/proposals.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "solver/rail/wording.h"

namespace meetpass::advice {
namespace {

using rail::Seconds;
using rail::TrainIndex;

// A train under way ends in the station where it is, or in the next.
std::optional<rail::Proposal> Candidate(const rail::Situation& situation,
                                        const rail::ScheduledTrain& run, TrainIndex train) {
  const rail::Timetable& timetable = *situation.timetable();
  const auto count = static_cast<int>(run.tracks.size());
  int kept = situation.news(train).moves_known;
  while (kept < count && run.times[kept] < situation.now().value_or(0)) ++kept;
  while (kept > 0 && kept < count &&
         timetable.SegmentOf({train, kept - 1}).kind != rail::SegmentKind::kStation)
    ++kept;
  if (kept >= count) return std::nullopt;
  rail::Proposal proposal{.cancellation = {train, kept}};
  for (int i = kept; i < count; ++i) {
    proposal.delay =
        std::max(proposal.delay, run.times[i + 1] - timetable.MovementOf({train, i}).end);
  }
  return proposal;
}

Seconds OwnDelay(const rail::Schedule& schedule, const rail::Settings& settings, TrainIndex train) {
  return rail::CountDelay(schedule.timetable->trains[train], schedule.trains[train]->times,
                          rail::HorizonEnd(schedule.now, settings))
      .total_delay;
}

std::string Describe(const rail::Timetable& timetable, const rail::Proposal& proposal) {
  const auto [train, kept] = proposal.cancellation;
  const std::string& id = timetable.trains[train].id;
  return fmt::format(
      "{}, which would be {} late: that saves {} of total delay, {} of it for other trains",
      kept == 0 ? "Cancel " + id
                : fmt::format("End {} {}", id, At(timetable.SegmentOf({train, kept - 1}))),
      rail::FormatDuration(proposal.delay), rail::FormatDuration(proposal.saved),
      proposal.saved_for_others > 0 ? rail::FormatDuration(proposal.saved_for_others) : "none");
}

}  // namespace

std::vector<rail::Proposal> Propose(
    const rail::Situation& situation, const rail::Settings& settings,
    const rail::Schedule& schedule,
    const std::function<rail::Schedule(rail::Cancellation)>& solve) {
  std::vector<rail::Proposal> proposals;
  for (TrainIndex train = 0; train < std::ssize(schedule.trains); ++train) {
    const auto candidate = Candidate(situation, *schedule.trains[train], train);
    if (candidate && candidate->delay > settings.cancel_threshold.value())
      proposals.push_back(*candidate);
  }
  std::ranges::stable_sort(proposals, std::greater(), &rail::Proposal::delay);
  proposals.resize(std::min<size_t>(proposals.size(), kMostProposals));
  for (rail::Proposal& proposal : proposals) {
    const rail::Schedule other = solve(proposal.cancellation);
    const TrainIndex train = proposal.cancellation.train;
    const Seconds own = OwnDelay(schedule, settings, train) - OwnDelay(other, settings, train);
    proposal.saved = schedule.summary.figures.total_delay - other.summary.figures.total_delay;
    proposal.saved_for_others = std::max<Seconds>(proposal.saved - own, 0);
    proposal.text = Describe(*situation.timetable(), proposal);
  }
  std::erase_if(proposals, [](const rail::Proposal& proposal) { return proposal.saved <= 0; });
  return proposals;
}

}  // namespace meetpass::advice
