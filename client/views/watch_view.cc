#include "client/views/watch_view.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "client/views/advice_view.h"
#include "client/views/schedule_view.h"
#include "client/views/summary_view.h"
#include "client/views/train_view.h"

namespace meetpass::client {
namespace {

std::string FormatNewWarnings(const v1::Summary& before, const v1::Summary& after) {
  v1::Summary news;
  for (const std::string& warning : after.warnings()) {
    if (std::ranges::count(before.warnings(), warning) == 0) news.add_warnings(warning);
  }
  return FormatWarnings(news);
}

}  // namespace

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
