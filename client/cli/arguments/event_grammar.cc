#include "client/cli/arguments/event_grammar.h"

#include <absl/strings/str_replace.h>

#include <string>
#include <utility>

#include "client/cli/arguments/values.h"
#include "client/cli/files/input_files.h"
#include "proto/text/fields.h"
#include "proto/text/settings_words.h"
#include "proto/translation/event.h"
#include "proto/translation/lookup.h"
#include "proto/translation/timetable.h"
#include "solver/rail/input_error.h"

namespace meetpass::client {
namespace {

using rail::InputError;

using Setter = EventForm::Setter;
using Text = const std::string&;

constexpr const char* kTrainHelp = "The train's id";
constexpr const char* kSegmentHelp = "A station or connection, by id or by name";
constexpr const char* kTimeHelp = "Like 8:30 or 08:30:15; 25:10 is on the next morning";

Setter Id(std::string* field) {
  return [field](Text argument, Text text) {
    text::CheckId(argument, text);
    *field = text;
  };
}

Setter Segment(std::string* field) {
  return [field](Text argument, Text text) {
    if (text.empty()) throw InputError(argument + " is empty");
    text::CheckName(argument, text);
    *field = text;
  };
}

Setter Time(std::string* field) {
  return [field](Text argument, Text text) {
    text::ToClockTime(argument, text);
    *field = text;
  };
}

template <typename Message>
Setter Visit(Message& message, void (Message::*set)(std::uint32_t)) {
  return [&message, set](Text argument, Text text) { (message.*set)(ParseVisit(argument, text)); };
}

template <typename Message>
void TrainInSegment(EventForm& form, Message& message) {
  form.Positional("TRAIN", kTrainHelp, Id(message.mutable_train()));
  form.Positional("SEGMENT", kSegmentHelp, Segment(message.mutable_segment()));
  form.Option("--visit", "N", kVisitHelp, Visit(message, &Message::set_visit));
}

template <typename Message>
void SegmentForAWhile(EventForm& form, Message& message) {
  form.Positional("SEGMENT", kSegmentHelp, Segment(message.mutable_segment()));
  form.Positional("FROM", kTimeHelp, Time(message.mutable_from()));
  form.Positional("UNTIL", "When it ends", Time(message.mutable_until()));
}

void Delay(EventForm& form) {
  v1::Disturbance& disturbance = *form.event().mutable_disturbance();
  TrainInSegment(form, disturbance);
  form.Positional("DURATION", "How much longer, like 30m or 1h30m; adds to earlier reports",
                  [&](Text argument, Text text) {
                    *disturbance.mutable_duration() = text::ParseDuration(argument, text);
                  });
  form.Examples({"110 b11 30m", "110 'Rutigliano - Conversano' 90s --at 8:15"});
}

void Until(EventForm& form) {
  v1::Disturbance& disturbance = *form.event().mutable_disturbance();
  TrainInSegment(form, disturbance);
  form.Positional("TIME", kTimeHelp, Time(disturbance.mutable_until()));
  form.Examples({"110 Conversano 8:30", "110 Conversano 8:45 --replaces until-k3f9q2"});
}

template <v1::PositionKind kKind>
void Position(EventForm& form) {
  v1::Position& position = *form.event().mutable_position();
  position.set_kind(kKind);
  TrainInSegment(form, position);
  form.Positional("TIME", kTimeHelp, Time(form.event().mutable_time()));
  form.Option("--track", "ID", "The track that it used there", Id(position.mutable_track()));
  form.Examples({"110 Conversano 8:21", "110 b10 08:21:40 --track 3"});
}

void Closure(EventForm& form) {
  v1::Closure& closure = *form.event().mutable_closure();
  SegmentForAWhile(form, closure);
  form.Option("--track", "ID", "Just this track; by default all", Id(closure.mutable_track()));
  form.Examples({"b9 10:00 10:45", "Conversano 9:00 12:00 --track 3"});
}

void Restriction(EventForm& form) {
  v1::SpeedRestriction& restriction = *form.event().mutable_speed_restriction();
  SegmentForAWhile(form, restriction);
  form.Option("--speed", "KM/H", "Over the segment's whole length", [&](Text argument, Text text) {
    restriction.set_speed_kmh(
        static_cast<std::uint32_t>(ParseNumber(argument, text, 1, translation::kMaxSpeedKmh)));
  });
  form.Option("--extra-time", "DURATION", "In place of --speed: how much longer each train takes",
              [&](Text argument, Text text) {
                if (restriction.has_speed_kmh()) {
                  throw InputError("give --speed or --extra-time, not both");
                }
                *restriction.mutable_extra_time() = text::ParseDuration(argument, text);
              });
  form.Then([&](const auto&) {
    if (restriction.extent_case() != v1::SpeedRestriction::EXTENT_NOT_SET) return;
    throw InputError("say how slow, with --speed or --extra-time");
  });
  form.Examples({"b11 9:00 12:00 --speed 30", "b11 9:00 12:00 --extra-time 4m"});
}

void Cancel(EventForm& form) {
  v1::Cancellation& cancellation = *form.event().mutable_cancellation();
  form.Positional("TRAIN", kTrainHelp, Id(cancellation.mutable_train()));
  form.Option("--ends-at", "SEGMENT", "Cut it short: it runs up to and including this segment",
              Segment(cancellation.mutable_last_segment()));
  form.Option("--visit", "N", kVisitHelp, Visit(cancellation, &v1::Cancellation::set_visit));
  form.Then([&](const auto&) {
    if (cancellation.visit() == 0 || !cancellation.last_segment().empty()) return;
    throw InputError("--visit needs --ends-at");
  });
  form.Examples({"110", "110 --ends-at Conversano"});
}

// The timetable's train `model`, moved so that it starts at `start`.
v1::Train CopyOf(const v1::Timetable& timetable, const std::string& model, rail::Seconds start) {
  const rail::Timetable translated = translation::ToTimetable(timetable);
  const rail::TrainIndex index = translation::FindTrain(translated, model);
  const std::vector<rail::Movement>& movements = translated.trains[index].movements;
  const rail::Seconds shift = start - movements.front().start;
  v1::Train copy = timetable.trains(index);
  copy.clear_gtfs();  // It is not the model's trip.
  for (int i = 0; i < copy.movements_size(); ++i) {
    copy.mutable_movements(i)->set_start(rail::FormatClockTime(movements[i].start + shift));
    copy.mutable_movements(i)->set_end(rail::FormatClockTime(movements[i].end + shift));
  }
  return copy;
}

void Extra(EventForm& form) {
  struct Words {
    std::optional<std::string> id;
    std::optional<std::string> like;
    std::optional<std::string> start;
    std::optional<std::string> file;
  };
  const auto words = std::make_shared<Words>();
  Command& command = form.command();
  command.OptionalPositional("TRAIN", words->id, "The new train's id; with --file, if it differs");
  command.Option("--like", "TRAIN", words->like, "It runs as this timetabled train does...");
  command.Option("--start", "TIME", words->start, "...but enters its first segment at this time");
  command.Option("--file", "FILE", words->file,
                 "In place of those: a Train in JSON, or - for standard input");
  v1::Train& train = *form.event().mutable_extra_train();
  form.Then([words, &train](const EventForm::TimetableSource& timetable) {
    if (words->id) text::CheckId("TRAIN", *words->id);
    if (words->file && !words->like && !words->start) {
      train = ReadTrainFile(*words->file);
    } else if (!words->file && words->id && words->like && words->start) {
      const rail::Seconds start = text::ToClockTime("--start", *words->start);
      train = CopyOf(timetable(), *words->like, start);
    } else {
      throw InputError("give the new train's id with --like and --start, or give --file");
    }
    if (words->id) train.set_id(*words->id);
  });
  form.Examples({"9110 --like 110 --start 10:20", "--file ballast-train.json"});
}

void Withdrawal(EventForm& form, const std::string& example) {
  form.Positional("ID", "The id that was printed when it was accepted",
                  Id(form.event().mutable_withdrawal()->mutable_event()));
  form.Examples({example});
}

void Withdraw(EventForm& form) { Withdrawal(form, "closure-k3f9q2"); }

void Lift(EventForm& form) { Withdrawal(form, "hold-k3f9q2"); }

void Hold(EventForm& form) {
  v1::Hold& hold = *form.event().mutable_hold();
  TrainInSegment(form, hold);
  form.Positional("UNTIL", kTimeHelp, Time(hold.mutable_until()));
  form.Examples({"109 Rutigliano 8:40"});
}

void PinOrder(EventForm& form) {
  v1::OrderPin& pin = *form.event().mutable_pin_order();
  form.Positional("FIRST", "The train that goes first", Id(pin.mutable_first()));
  form.Positional("SECOND", "It enters only after FIRST has left", Id(pin.mutable_second()));
  form.Positional("SEGMENT", kSegmentHelp, Segment(pin.mutable_segment()));
  form.Option("--visit", "N", "Which time, from 1, if FIRST passes the segment twice",
              Visit(pin, &v1::OrderPin::set_first_visit));
  form.Option("--other-visit", "N", "Likewise for SECOND",
              Visit(pin, &v1::OrderPin::set_second_visit));
  form.Examples({"110 109 'Rutigliano - Conversano'"});
}

void PinMeet(EventForm& form) {
  v1::MeetPin& pin = *form.event().mutable_pin_meet();
  form.Positional("TRAIN", "One train's id", Id(pin.mutable_train()));
  form.Positional("OTHER", "The other's", Id(pin.mutable_other_train()));
  form.Positional("SEGMENT", "Where they meet, by id or by name", Segment(pin.mutable_segment()));
  form.Option("--visit", "N", kVisitHelp, Visit(pin, &v1::MeetPin::set_visit));
  form.Option("--other-visit", "N", "Likewise for OTHER",
              Visit(pin, &v1::MeetPin::set_other_visit));
  form.Examples({"110 109 Conversano"});
}

void PinTrack(EventForm& form) {
  v1::TrackPin& pin = *form.event().mutable_pin_track();
  TrainInSegment(form, pin);
  form.Positional("TRACK", "The track's id", Id(pin.mutable_track()));
  form.Examples({"110 Conversano 3"});
}

void AddKind(Command& parent, const EventUse& use, const std::string& name,
             void (*declare)(EventForm&), const std::string& description) {
  const auto form = std::make_shared<EventForm>(parent.Subcommand(name, description));
  declare(*form);
  v1::Event& event = form->event();
  if (!event.has_position()) {
    form->Option("--at", "TIME", "When it was observed or decided; moves the clock forward",
                 Time(event.mutable_time()));
  }
  if (!event.has_withdrawal()) {
    form->Option("--replaces", "ID", "Revise that event: this one takes its place",
                 Id(event.mutable_replaces()));
  }
  use(form);
}

}  // namespace

void EventForm::Positional(const std::string& name, const std::string& help, Setter set) {
  std::string& text = positionals_.emplace_back();
  command_.Positional(name, text, help);
  Then([name, &text, set = std::move(set)](const TimetableSource&) { set(name, text); });
}

void EventForm::Option(const std::string& name, const std::string& placeholder,
                       const std::string& help, Setter set) {
  std::optional<std::string>& text = options_.emplace_back();
  command_.Option(name, placeholder, text, help);
  Then([name, &text, set = std::move(set)](const TimetableSource&) {
    if (text) set(name, *text);
  });
}

void EventForm::Then(std::function<void(const TimetableSource&)> step) {
  steps_.push_back(std::move(step));
}

void EventForm::Examples(std::vector<std::string> arguments) {
  for (std::string& line : arguments) line.insert(0, command_.full_name() + ' ');
  command_.Examples(arguments);
}

v1::Event EventForm::Read(const TimetableSource& timetable) {
  for (const auto& step : steps_) step(timetable);
  return event_;
}

void AddReportKinds(Command& parent, const EventUse& use) {
  AddKind(parent, use, "delay", Delay, "A train needs longer than timetabled in a segment");
  AddKind(parent, use, "until", Until, "A train cannot leave a segment before a clock time");
  AddKind(parent, use, "entered", Position<v1::POSITION_KIND_ENTERED>, "A train entered a segment");
  AddKind(parent, use, "left", Position<v1::POSITION_KIND_LEFT>, "A train left a segment");
  AddKind(parent, use, "closure", Closure, "A segment or one of its tracks is closed for a while");
  AddKind(parent, use, "restriction", Restriction, "Trains run slowly in a segment for a while");
  AddKind(parent, use, "cancel", Cancel, "A train is cancelled or cut short");
  AddKind(parent, use, "extra", Extra, "A train that is not in the timetable is to run");
  AddKind(parent, use, "withdraw", Withdraw, "An event no longer counts");
}

void AddOverrideKinds(Command& parent, const EventUse& use) {
  AddKind(parent, use, "hold", Hold, "Keep a train in a segment until a clock time");
  Command pin = parent.Subcommand("pin", "Fix an order, a meet or a track");
  pin.Examples({
      pin.full_name() + " order 110 109 'Rutigliano - Conversano'",
      pin.full_name() + " meet 110 109 Conversano",
      pin.full_name() + " track 110 Conversano 3",
  });
  AddKind(pin, use, "order", PinOrder, "One train goes through a segment before another");
  AddKind(pin, use, "meet", PinMeet, "Two trains meet in a segment");
  AddKind(pin, use, "track", PinTrack, "A train uses one track of a segment");
  AddKind(parent, use, "lift", Lift, "End a hold or a pin");
}

std::string InCommandWords(std::string_view refusal, std::string_view unseen_id) {
  const std::string prefix = "event " + std::string(unseen_id) + ": ";
  if (refusal.starts_with(prefix)) refusal.remove_prefix(prefix.size());
  return absl::StrReplaceAll(
      std::string(refusal),
      {{R"(; give "extraTime")", "; give --extra-time"},
       {R"(; "until" must)", "; UNTIL must"},
       {"; give a visit from", "; give --visit (or for a second train --other-visit) from"},
       {"; give this one a new id",
        "; give this one a new id, and --replaces if it is a revision"}});
}

}  // namespace meetpass::client
