// Events as messages.

#include <variant>

#include "proto/translation/event.h"
#include "proto/translation/lookup.h"
#include "proto/translation/train.h"

namespace meetpass::translation {
namespace {

using rail::FormatClockTime;

struct MessageWriter {
  void operator()(const rail::Disturbance& kind) const {
    auto& out = Fill(*message.mutable_disturbance(), {kind.train, kind.movement});
    if (kind.until > 0) {
      out.set_until(FormatClockTime(kind.until));
    } else {
      out.mutable_duration()->set_seconds(kind.duration);
    }
  }

  void operator()(const rail::Position& kind) const {
    auto& out = Fill(*message.mutable_position(), kind.visit);
    out.set_kind(kind.left ? v1::POSITION_KIND_LEFT : v1::POSITION_KIND_ENTERED);
    if (kind.track != rail::kAnyTrack) {
      out.set_track(timetable.SegmentOf(kind.visit).tracks[kind.track].id);
    }
  }

  void operator()(const rail::Closure& kind) const {
    auto& out = FillSpan(*message.mutable_closure(), kind);
    if (kind.track != rail::kAnyTrack) {
      out.set_track(timetable.segments[kind.segment].tracks[kind.track].id);
    }
  }

  void operator()(const rail::SpeedRestriction& kind) const {
    auto& out = FillSpan(*message.mutable_speed_restriction(), kind);
    if (kind.least > 0) {
      out.set_speed_kmh(Cover(timetable.segments[kind.segment].length_meters, kind.least));
    } else {
      out.mutable_extra_time()->set_seconds(kind.extra);
    }
  }

  void operator()(const rail::Cancellation& kind) const {
    auto& out = *message.mutable_cancellation();
    out.set_train(timetable.trains[kind.train].id);
    if (kind.movements == 0) return;
    const rail::Visit last{.train = kind.train, .movement = kind.movements - 1};
    out.set_last_segment(timetable.SegmentOf(last).id);
    out.set_visit(VisitNumber(timetable, last));
  }

  void operator()(const rail::ExtraTrain& kind) const {
    *message.mutable_extra_train() = ToMessage(timetable, kind.train);
  }

  void operator()(const rail::Withdrawal& /*kind*/) const {
    message.mutable_withdrawal()->set_event(message.replaces());
    message.clear_replaces();
  }

  void operator()(const rail::Hold& kind) const {
    Fill(*message.mutable_hold(), kind.visit).set_until(FormatClockTime(kind.until));
  }

  void operator()(const rail::OrderPin& kind) const {
    auto& out = *message.mutable_pin_order();
    out.set_first(timetable.trains[kind.first.train].id);
    out.set_second(timetable.trains[kind.second.train].id);
    out.set_segment(timetable.SegmentOf(kind.first).id);
    out.set_first_visit(VisitNumber(timetable, kind.first));
    out.set_second_visit(VisitNumber(timetable, kind.second));
  }

  void operator()(const rail::MeetPin& kind) const {
    auto& out = Fill(*message.mutable_pin_meet(), kind.one);
    out.set_other_train(timetable.trains[kind.other.train].id);
    out.set_other_visit(VisitNumber(timetable, kind.other));
  }

  void operator()(const rail::TrackPin& kind) const {
    Fill(*message.mutable_pin_track(), kind.visit)
        .set_track(timetable.SegmentOf(kind.visit).tracks[kind.track].id);
  }

  template <typename Message>
  Message& Fill(Message& out, rail::Visit visit) const {
    out.set_train(timetable.trains[visit.train].id);
    out.set_segment(timetable.SegmentOf(visit).id);
    out.set_visit(VisitNumber(timetable, visit));
    return out;
  }

  template <typename Message>
  Message& FillSpan(Message& out, const auto& span) const {
    out.set_segment(timetable.segments[span.segment].id);
    out.set_from(FormatClockTime(span.from));
    out.set_until(FormatClockTime(span.until));
    return out;
  }

  const rail::Timetable& timetable;
  v1::Event& message;
};

}  // namespace

v1::Event ToMessage(const rail::Timetable& timetable, const rail::Event& event) {
  v1::Event message;
  message.set_id(event.id);
  if (event.time) message.set_time(FormatClockTime(*event.time));
  message.set_replaces(event.replaces);
  std::visit(MessageWriter{.timetable = timetable, .message = message}, event.kind);
  return message;
}

}  // namespace meetpass::translation
