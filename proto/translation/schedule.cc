#include "proto/translation/schedule.h"

#include <algorithm>

#include "proto/text/fields.h"
#include "proto/translation/event.h"
#include "proto/translation/settings.h"
#include "solver/rail/routes.h"

namespace meetpass::translation {
namespace {

// The API's enums list the same values in the same order, after "unspecified".
static_assert(static_cast<int>(rail::Instruction::Kind::kDivert) + 1 == v1::InstructionKind_MAX);
static_assert(static_cast<int>(rail::Instruction::Reason::kJunction) == v1::HoldReason_MAX);
static_assert(static_cast<int>(rail::Alert::Kind::kReportSetAside) + 1 == v1::AlertKind_MAX);
static_assert(static_cast<int>(rail::Basis::kForecast) + 1 == v1::Basis_MAX);

// Of an instruction, or of a train's diversion.
void AddMissedStops(const rail::Timetable& timetable, const rail::Diversion& diversion,
                    auto& message) {
  for (const rail::SegmentIndex stop : rail::MissedStops(timetable, diversion))
    message.add_missed_stops(timetable.segments[stop].id);
}

void Fill(const rail::Timetable& timetable, const rail::Instruction& instruction,
          v1::Instruction& message) {
  const rail::Segment& segment = timetable.SegmentOf(instruction.visit);
  message.set_kind(static_cast<v1::InstructionKind>(static_cast<int>(instruction.kind) + 1));
  message.set_train(timetable.trains[instruction.visit.train].id);
  message.set_segment(segment.id);
  message.set_time(rail::FormatClockTime(instruction.time));
  if (instruction.wait > 0) message.mutable_wait()->set_seconds(instruction.wait);
  message.set_reason(static_cast<v1::HoldReason>(instruction.reason));
  if (instruction.other) message.set_other_train(timetable.trains[instruction.other->train].id);
  if (instruction.timetabled_meet) {
    message.set_timetabled_meet(timetable.segments[*instruction.timetabled_meet].id);
  }
  if (instruction.track != rail::kAnyTrack) {
    message.set_track(segment.tracks[instruction.track].id);
    const rail::TrackIndex timetabled = timetable.MovementOf(instruction.visit).track;
    if (timetabled != rail::kAnyTrack) message.set_timetabled_track(segment.tracks[timetabled].id);
  }
  if (instruction.kind == rail::Instruction::Kind::kDivert) {
    const rail::Diversion& diversion = *timetable.trains[instruction.visit.train].diversion();
    message.set_diversion(diversion.id);
    AddMissedStops(timetable, diversion, message);
  }
  message.set_cause_event(instruction.cause_event);
  message.set_text(instruction.text);
}

void Fill(const rail::Timetable& timetable, const rail::Alert& alert, v1::Alert& message) {
  message.set_kind(static_cast<v1::AlertKind>(static_cast<int>(alert.kind) + 1));
  for (const rail::TrainIndex train : alert.trains) message.add_trains(timetable.trains[train].id);
  for (const std::string& event : alert.events) message.add_events(event);
  message.set_text(alert.text);
}

void Fill(const rail::Timetable& timetable, const rail::Proposal& proposal, v1::Proposal& message) {
  rail::Event event;
  event.kind = proposal.cancellation;
  *message.mutable_cancellation() = ToMessage(timetable, event).cancellation();
  message.mutable_delay()->set_seconds(proposal.delay);
  message.mutable_saved()->set_seconds(proposal.saved);
  message.mutable_saved_for_others()->set_seconds(proposal.saved_for_others);
  message.set_text(proposal.text);
}

v1::Basis ToBasis(rail::Basis basis) { return static_cast<v1::Basis>(static_cast<int>(basis) + 1); }

v1::TrainStatus StatusOf(const rail::Train& train, const rail::ScheduledTrain& scheduled) {
  if (scheduled.stranded) return v1::TRAIN_STATUS_STRANDED;
  if (scheduled.tracks.empty()) return v1::TRAIN_STATUS_CANCELLED;
  return scheduled.tracks.size() < train.movements.size() ? v1::TRAIN_STATUS_CUT_SHORT
                                                          : v1::TRAIN_STATUS_UNSPECIFIED;
}

}  // namespace

v1::Summary ToMessage(const rail::Summary& summary) {
  v1::Summary message;
  message.mutable_total_delay()->set_seconds(summary.figures.total_delay);
  message.mutable_final_delay()->set_seconds(summary.figures.final_delay);
  message.set_delayed_trains(static_cast<std::uint32_t>(summary.figures.delayed_trains));
  message.set_delayed_movements(static_cast<std::uint32_t>(summary.figures.delayed_movements));
  message.set_objective(ToMessage(summary.objective));
  message.set_quality(summary.proved_by ? v1::QUALITY_OPTIMAL : v1::QUALITY_FEASIBLE);
  message.set_lower_bound(static_cast<double>(summary.lower_bound));
  *message.mutable_solve_time() = text::ToMessage(summary.solve_time);
  message.set_found_by(ToMessage(summary.found_by));
  if (summary.proved_by) message.set_proved_by(ToMessage(*summary.proved_by));
  for (const std::string& warning : summary.warnings) message.add_warnings(warning);
  if (summary.max_delay) message.mutable_max_delay()->set_seconds(*summary.max_delay);
  message.set_objective_value(static_cast<double>(summary.objective_value));
  message.set_reused(summary.reused);
  if (summary.figures.diverted_trains > 0) {
    message.set_diverted_trains(static_cast<std::uint32_t>(summary.figures.diverted_trains));
    message.mutable_diversion_cost()->set_seconds(summary.figures.diversion_cost);
  }
  return message;
}

void FillTrain(const rail::Timetable& timetable, rail::TrainIndex index,
               const rail::ScheduledTrain& scheduled, v1::ScheduledTrain* message) {
  const rail::Train& train = timetable.trains[index];
  message->set_id(train.id);
  message->clear_movements();
  message->clear_diversion();
  message->set_status(StatusOf(train, scheduled));
  message->set_extra(train.extra);
  if (scheduled.tracks.empty()) return;
  message->mutable_movements()->Reserve(static_cast<int>(scheduled.tracks.size()));
  std::string time = rail::FormatClockTime(scheduled.times.front());
  for (size_t i = 0; i < scheduled.tracks.size(); ++i) {
    const rail::Segment& segment = timetable.segments[train.movements[i].segment];
    v1::ScheduledMovement& movement = *message->add_movements();
    movement.set_segment(segment.id);
    movement.set_track(segment.tracks[scheduled.tracks[i]].id);
    movement.set_start(time);
    time = rail::FormatClockTime(scheduled.times[i + 1]);
    movement.set_end(time);
    movement.mutable_delay()->set_seconds(
        std::max<rail::Seconds>(0, scheduled.times[i + 1] - train.movements[i].end));
    const auto move = static_cast<int>(i);
    movement.set_diverted(train.IsLeg(move));
    movement.set_start_basis(ToBasis(scheduled.basis(move)));
    movement.set_end_basis(ToBasis(scheduled.basis(move + 1)));
    movement.set_on_unknown_track(std::ranges::binary_search(scheduled.on_unknown_track, move));
  }
  const rail::Reckoning reckoning =
      rail::Reckon(train, message->movements_size(), rail::kNoHorizon);
  if (reckoning.last_leg < 0) return;
  v1::ScheduledDiversion& diversion = *message->mutable_diversion();
  diversion.set_id(train.diversion()->id);
  AddMissedStops(timetable, *train.diversion(), diversion);
  diversion.mutable_delay()->set_seconds(
      reckoning.bypassed * message->movements(reckoning.last_leg).delay().seconds() +
      train.diversion()->cost);
}

std::optional<rail::Route> ToRoute(const rail::Train& train, const v1::ScheduledTrain& message) {
  if (!message.has_diversion()) return rail::kTimetabledRoute;
  const auto taken =
      std::ranges::find(train.diversions, message.diversion().id(), &rail::Diversion::id);
  if (taken == train.diversions.end()) return std::nullopt;
  return static_cast<rail::Route>(taken - train.diversions.begin()) + 1;
}

v1::Schedule ToHead(const rail::Schedule& schedule) {
  const rail::Timetable& timetable = *schedule.timetable;
  v1::Schedule message;
  message.set_territory(timetable.territory);
  if (schedule.now) message.set_now(rail::FormatClockTime(*schedule.now));
  *message.mutable_summary() = ToMessage(schedule.summary);
  for (const auto& item : schedule.instructions) Fill(timetable, item, *message.add_instructions());
  for (const auto& item : schedule.alerts) Fill(timetable, item, *message.add_alerts());
  for (const auto& item : schedule.proposals) Fill(timetable, item, *message.add_proposals());
  return message;
}

v1::Schedule ToMessage(const rail::Schedule& schedule) {
  v1::Schedule message = ToHead(schedule);
  message.mutable_trains()->Reserve(static_cast<int>(schedule.trains.size()));
  for (rail::TrainIndex index = 0; index < std::ssize(schedule.trains); ++index) {
    FillTrain(*schedule.timetable, index, *schedule.trains[index], message.add_trains());
  }
  return message;
}

}  // namespace meetpass::translation
