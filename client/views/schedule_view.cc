#include "client/views/schedule_view.h"

#include <fmt/format.h>

#include "client/views/advice_view.h"
#include "client/views/summary_view.h"
#include "client/views/train_view.h"
#include "solver/messages/quoting.h"

namespace meetpass::client {
namespace {

std::string HorizonNote(std::span<const TrainRun> runs, const v1::Summary& summary) {
  rail::Seconds total_delay = 0;
  for (const TrainRun& run : runs) {
    total_delay += run.diversion_delay;
    for (const RunMovement& movement : run.movements)
      total_delay += movement.diverted ? 0 : movement.delay();
  }
  if (total_delay == summary.total_delay().seconds()) return "";
  return fmt::format("The figures stop at the horizon; the whole day's total delay is {}.\n",
                     rail::FormatDuration(total_delay));
}

}  // namespace

std::string FormatSchedule(const rail::Timetable& timetable, const v1::Schedule& schedule,
                           const ViewOptions& options) {
  const std::vector<TrainRun> runs = ToRuns(timetable, schedule);
  return JoinParagraphs({
      FormatHeading(schedule) + '\n',
      FormatAlerts(schedule),
      FormatSummary(schedule.summary()) + HorizonNote(runs, schedule.summary()),
      FormatInstructions(schedule, options),
      FormatNotableTrains(runs, ScheduledTime(schedule.now()), options),
      FormatProposals(schedule, options),
  });
}

std::string FormatTrains(const rail::Timetable& timetable, const v1::Schedule& schedule) {
  std::vector<std::string> paragraphs = {
      fmt::format("{}\n{}{}\n{}", FormatHeading(schedule), FormatAlerts(schedule),
                  FormatVerdict(schedule.summary()), FormatWarnings(schedule.summary()))};
  for (const TrainRun& run : ToRuns(timetable, schedule)) {
    paragraphs.push_back(FormatWholeTrain(run));
  }
  paragraphs.push_back(FormatInstructionsOfItsTrains(schedule));
  return JoinParagraphs(paragraphs);
}

std::string FormatHeading(const v1::Schedule& schedule) {
  std::string heading = schedule.territory();
  if (schedule.revision() > 0) heading += fmt::format(", revision {}", schedule.revision());
  if (!schedule.now().empty()) heading += ", now " + schedule.now();
  return messages::Printable(heading);
}

std::string JoinParagraphs(const std::vector<std::string>& paragraphs) {
  std::string text;
  for (const std::string& paragraph : paragraphs) {
    if (!text.empty() && !paragraph.empty()) text += '\n';
    text += paragraph;
  }
  return text;
}

}  // namespace meetpass::client
