#pragma once

#include <algorithm>
#include <cstdint>
#include <string>

#include "meetpass/v1/service.pb.h"
#include "proto/text/json.h"
#include "proto/text/read_file.h"
#include "tests/support/client_process.h"
#include "tests/support/example_line.h"

// Messages about the example line, on which train 110 is in b11 from 8:00 to 8:11.
namespace meetpass::test {

inline v1::Timetable ExampleLine(const std::string& territory = "fse-line-1") {
  static const auto example = FromJson<v1::Timetable>(text::ReadFile(kExampleLine));
  v1::Timetable timetable = example;
  timetable.set_territory(territory);
  return timetable;
}

inline v1::Timetable NextDay() {
  v1::Timetable timetable = ExampleLine();
  timetable.set_service_date("2013-10-16");
  return timetable;
}

inline v1::Event Late(const std::string& id, std::int64_t seconds = 600,
                      const std::string& train = "110", const std::string& segment = "b11") {
  v1::Event event;
  event.set_id(id);
  event.mutable_disturbance()->set_train(train);
  event.mutable_disturbance()->set_segment(segment);
  event.mutable_disturbance()->mutable_duration()->set_seconds(seconds);
  return event;
}

// Does with an update what a subscriber should.
inline void Merge(const v1::WatchScheduleResponse& update, v1::Schedule& held) {
  v1::Schedule next = update.schedule();
  if (!update.snapshot()) {
    *next.mutable_trains() = held.trains();
    for (const v1::ScheduledTrain& changed : update.schedule().trains()) {
      auto& trains = *next.mutable_trains();
      const auto place = std::ranges::find(trains, changed.id(), &v1::ScheduledTrain::id);
      (place == trains.end() ? *trains.Add() : *place) = changed;
    }
  }
  held = next;
}

}  // namespace meetpass::test
