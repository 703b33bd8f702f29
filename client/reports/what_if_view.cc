#include "client/reports/what_if_view.h"

#include <fmt/format.h>

#include <vector>

#include "client/reports/advice_view.h"
#include "client/reports/schedule_view.h"
#include "client/reports/summary_view.h"
#include "client/reports/terminal.h"
#include "client/reports/train_view.h"
#include "proto/text/quoting.h"

namespace meetpass::client {
namespace {

std::string FormatNumber(std::int64_t number) { return std::to_string(number); }

// "1h10m (+32m)".
std::string Beside(std::int64_t figure, std::int64_t today, std::string (*format)(std::int64_t)) {
  if (figure == today || today == 0) return format(figure);
  return fmt::format("{} ({}{})", format(figure), figure < today ? '-' : '+',
                     format(std::abs(figure - today)));
}

std::vector<std::string> Row(const std::string& name, const v1::Summary& summary,
                             const v1::Summary& today) {
  return {
      name,
      Beside(summary.total_delay().seconds(), today.total_delay().seconds(), rail::FormatDuration),
      Beside(summary.final_delay().seconds(), today.final_delay().seconds(), rail::FormatDuration),
      Beside(summary.delayed_trains(), today.delayed_trains(), FormatNumber),
      Beside(summary.delayed_movements(), today.delayed_movements(), FormatNumber),
      FormatQuality(summary)};
}

bool TriesAnything(const v1::WhatIfRequest& request) {
  return !request.events().empty() || request.settings().ByteSizeLong() > 0;
}

std::string FormatComparison(const v1::WhatIfRequest& request, const v1::WhatIfResponse& response) {
  const v1::Summary& today = response.current().summary();
  Table table = {{"", "Total delay", "Final delay", "Delayed trains", "Delayed movements"},
                 Row("Today", today, today)};
  if (TriesAnything(request)) table.push_back(Row("What if", response.schedule().summary(), today));
  int number = 0;
  for (const v1::Alternative& alternative : response.alternatives()) {
    table.push_back(
        Row(fmt::format("Alternative {}", ++number), alternative.schedule().summary(), today));
    table.back().pop_back();  // At best it is optimal given its overrides, which would mislead.
  }
  return FormatTable(std::move(table)) + FormatWarnings(response.schedule().summary());
}

// What would happen with what the request tries.
std::string FormatOutcome(const rail::Timetable& timetable, const v1::WhatIfResponse& response,
                          const ViewOptions& options) {
  const v1::Schedule& schedule = response.schedule();
  const std::string changes = FormatInstructionChanges(response.current(), schedule, options);
  return JoinParagraphs({
      changes.empty() ? "The instructions would stay as they are.\n"
                      : "The instructions that would differ from today's:\n" + changes,
      FormatNotableTrains(ToRuns(timetable, schedule), ScheduledTime(schedule.now()), options),
      FormatProposals(schedule, options),
  });
}

std::string FormatAlternative(int number, const v1::Alternative& alternative,
                              const v1::Schedule& best, bool follows_a_trial,
                              const ViewOptions& options) {
  std::string text = fmt::format("Alternative {}, against {}:\n{}{}To bring it about{}:\n", number,
                                 follows_a_trial ? "the what-if" : "today",
                                 FormatAlertChanges(best, alternative.schedule()),
                                 FormatInstructionChanges(best, alternative.schedule(), options),
                                 follows_a_trial ? ", once what was tried is so" : "");
  for (const v1::Event& event : alternative.overrides()) {
    text += fmt::format("  {}\n", text::Printable(CommandFor(event, options.server)));
  }
  return text;
}

}  // namespace

std::string FormatWhatIf(const rail::Timetable& timetable, const v1::WhatIfRequest& request,
                         const v1::WhatIfResponse& response, const ViewOptions& options) {
  std::vector<std::string> paragraphs = {
      fmt::format("What if, from {}. Nothing has changed.\n", FormatHeading(response.current())),
      FormatAlerts(response.schedule()), FormatComparison(request, response)};
  if (TriesAnything(request)) paragraphs.push_back(FormatOutcome(timetable, response, options));
  int number = 0;
  for (const v1::Alternative& alternative : response.alternatives()) {
    paragraphs.push_back(FormatAlternative(++number, alternative, response.schedule(),
                                           TriesAnything(request), options));
  }
  if (number < static_cast<int>(request.alternatives())) {
    paragraphs.push_back(fmt::format("No {}alternative was found.\n", number > 0 ? "other " : ""));
  }
  return JoinParagraphs(paragraphs);
}

}  // namespace meetpass::client
