#include "client/reports/schedule_view.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "client/reports/advice_view.h"
#include "client/reports/summary_view.h"
#include "client/reports/train_view.h"
#include "proto/text/quoting.h"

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

std::string FormatNewWarnings(const v1::Summary& before, const v1::Summary& after) {
  v1::Summary news;
  for (const std::string& warning : after.warnings()) {
    if (std::ranges::count(before.warnings(), warning) == 0) news.add_warnings(warning);
  }
  return FormatWarnings(news);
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
  return text::Printable(heading);
}

std::string JoinParagraphs(const std::vector<std::string>& paragraphs) {
  std::string text;
  for (const std::string& paragraph : paragraphs) {
    if (!text.empty() && !paragraph.empty()) text += '\n';
    text += paragraph;
  }
  return text;
}

WatchView::WatchView(rail::Timetable timetable, ViewOptions options)
    : timetable_(std::move(timetable)), options_(std::move(options)) {}

std::string WatchView::Start(const v1::Schedule& snapshot) {
  Remember(snapshot);
  said_solving_ = snapshot.summary().solving();
  return FormatSchedule(timetable_, snapshot, options_);
}

std::string WatchView::Follow(const v1::Schedule& update) {
  const v1::Schedule before = std::move(last_);
  const std::vector<TrainRun> changed = Remember(update);
  const v1::Summary& summary = update.summary();
  const std::string alerts = FormatAlertChanges(before, update);
  const std::string changes = FormatNewWarnings(before.summary(), summary) +
                              FormatInstructionChanges(before, update, options_) +
                              FormatChangedTrains(changed, ScheduledTime(update.now()), options_) +
                              FormatProposalChanges(before, update, options_);
  const bool has_settled = said_solving_ && !summary.solving();
  if (alerts.empty() && changes.empty() && !has_settled &&
      FormatFigures(summary) == FormatFigures(before.summary())) {
    return "";
  }
  said_solving_ = summary.solving();
  return fmt::format("{}: {} ({})\n{}{}", FormatHeading(update), FormatFigures(summary),
                     FormatQuality(summary), alerts, changes);
}

std::vector<TrainRun> WatchView::Remember(const v1::Schedule& schedule) {
  last_ = schedule;
  last_.clear_trains();
  std::vector<TrainRun> changed;
  for (TrainRun& run : ToRuns(timetable_, schedule)) {
    const auto [known, is_new] = runs_.try_emplace(run.id);
    if (is_new || !EndAlike(known->second, run)) changed.push_back(run);
    known->second = std::move(run);
  }
  return changed;
}

}  // namespace meetpass::client
