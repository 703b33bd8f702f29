#include "client/reports/displib_view.h"

#include <fmt/format.h>

namespace meetpass::client {

using displib::Name;

std::string FormatProgress(const displib::Progress& progress) {
  return fmt::format("{:7.2f}s  {}  bound {} ({})", progress.elapsed.count(),
                     progress.cost
                         ? fmt::format("cost {} ({})", *progress.cost, Name(progress.found_by))
                         : "no solution yet",
                     progress.bound, Name(progress.bounded_by));
}

std::string FormatVerdict(const displib::Outcome& outcome, bool interrupted) {
  const displib::Progress& last = outcome.progress;
  const double seconds = last.elapsed.count();
  if (outcome.infeasible) {
    return "the problem is infeasible: no schedule brings every train to its exit within the "
           "bounds on its starts";
  }
  if (!last.cost) {
    return interrupted ? "interrupted before any solution was found"
                       : fmt::format(
                             "no solution was found in {:.2f}s, though one may exist; try a longer "
                             "--time-limit",
                             seconds);
  }
  if (last.proven()) {
    return fmt::format("Optimal: cost {}, found by {} and proven by {} in {:.2f}s.", *last.cost,
                       Name(last.found_by), Name(last.bounded_by), seconds);
  }
  return fmt::format("{} after {:.2f}s: cost {}, found by {}; none costs less than {}.",
                     interrupted ? "Interrupted" : "Not proven", seconds, *last.cost,
                     Name(last.found_by), last.bound);
}

}  // namespace meetpass::client
