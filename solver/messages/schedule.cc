#include "solver/messages/schedule.h"

#include "solver/messages/fields.h"
#include "solver/messages/settings.h"

namespace meetpass::messages {

v1::Summary ToMessage(const rail::Summary& summary) {
  v1::Summary message;
  message.mutable_total_delay()->set_seconds(summary.figures.total_delay);
  message.mutable_final_delay()->set_seconds(summary.figures.final_delay);
  message.set_delayed_trains(static_cast<std::uint32_t>(summary.figures.delayed_trains));
  message.set_delayed_movements(static_cast<std::uint32_t>(summary.figures.delayed_movements));
  message.set_objective(ToMessage(summary.objective));
  message.set_quality(summary.proved_by ? v1::QUALITY_OPTIMAL : v1::QUALITY_FEASIBLE);
  message.set_lower_bound(static_cast<double>(summary.lower_bound));
  *message.mutable_solve_time() = ToMessage(summary.solve_time);
  message.set_found_by(ToMessage(summary.found_by));
  if (summary.proved_by) message.set_proved_by(ToMessage(*summary.proved_by));
  for (const std::string& warning : summary.warnings) message.add_warnings(warning);
  if (summary.max_delay) message.mutable_max_delay()->set_seconds(*summary.max_delay);
  return message;
}

void FillTrain(const rail::Timetable& timetable, rail::TrainIndex index,
               const rail::ScheduledTrain& scheduled, v1::ScheduledTrain* message) {
  const rail::Train& train = timetable.trains[index];
  message->set_id(train.id);
  message->clear_movements();
  message->mutable_movements()->Reserve(static_cast<int>(train.movements.size()));
  std::string time = rail::FormatClockTime(scheduled.times.front());
  for (size_t i = 0; i < train.movements.size(); ++i) {
    const rail::Segment& segment = timetable.segments[train.movements[i].segment];
    v1::ScheduledMovement& movement = *message->add_movements();
    movement.set_segment(segment.id);
    movement.set_track(segment.tracks[scheduled.tracks[i]].id);
    movement.set_start(time);
    time = rail::FormatClockTime(scheduled.times[i + 1]);
    movement.set_end(time);
    movement.mutable_delay()->set_seconds(scheduled.times[i + 1] - train.movements[i].end);
  }
}

v1::Schedule ToMessage(const rail::Timetable& timetable, const rail::Schedule& schedule) {
  v1::Schedule message;
  message.set_territory(timetable.territory);
  if (schedule.now) message.set_now(rail::FormatClockTime(*schedule.now));
  *message.mutable_summary() = ToMessage(schedule.summary);
  message.mutable_trains()->Reserve(static_cast<int>(schedule.trains.size()));
  for (rail::TrainIndex index = 0; index < std::ssize(schedule.trains); ++index) {
    FillTrain(timetable, index, *schedule.trains[index], message.add_trains());
  }
  return message;
}

}  // namespace meetpass::messages
