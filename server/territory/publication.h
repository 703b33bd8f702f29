#pragma once

#include <cstdint>
#include <memory>
#include <mutex>
#include <span>
#include <vector>

#include "meetpass/v1/service.pb.h"
#include "server/storage/store.h"
#include "server/storage/train_codec.h"
#include "server/territory/loaded_timetable.h"
#include "solver/rail/schedule.h"

namespace meetpass::server {

// How much of a territory's input a schedule takes into account.
struct Coverage {
  DayId day = 0;
  std::uint64_t events = 0;
  std::uint64_t settings_version = 0;

  bool Includes(const Coverage& other) const {
    return day == other.day && events >= other.events && settings_version >= other.settings_version;
  }
};

// A schedule with what it stands on.
struct Draft {
  std::shared_ptr<const LoadedTimetable> loaded;
  std::shared_ptr<const rail::Timetable> timetable;  // As in rail::Schedule.
  Coverage coverage;
  bool wall_clock = false;  // It was solved under the wall clock.
  v1::Schedule head;        // All but the trains.
  Trains trains;
};

Draft MakeDraft(std::shared_ptr<const LoadedTimetable> loaded, const Coverage& coverage,
                bool wall_clock, rail::Schedule schedule, bool solving);

// One revision of a territory's schedule. Immutable and thread-safe.
class Publication {
 public:
  // `previous` is the revision before it in the same day, if that is at hand.
  Publication(Draft draft, std::uint64_t revision, const Publication* previous);

  const Draft& content() const { return content_; }
  std::uint64_t revision() const { return content_.head.revision(); }
  bool solving() const { return content_.head.summary().solving(); }
  // The trains that differ from `previous`; all of them if there was none.
  const std::vector<rail::TrainIndex>& changed() const { return changed_; }
  std::vector<rail::TrainIndex> AllTrains() const;
  // Whether the train is new since a revision of the same day, or has another timetable.
  bool Redefines(rail::TrainIndex train, const Publication& earlier) const;

  v1::Schedule ToMessage(std::span<const rail::TrainIndex> trains) const;
  v1::Schedule ToMessage() const { return ToMessage(AllTrains()); }

  // What brings a subscriber here from the revision it holds, which may be null. The two usual
  // answers, the snapshot and the step from `previous`, are built once for all subscribers.
  std::shared_ptr<const v1::WatchScheduleResponse> UpdateFrom(const Publication* held) const;

 private:
  struct SharedUpdate {
    std::once_flag built;
    std::shared_ptr<const v1::WatchScheduleResponse> message;
  };

  std::vector<rail::TrainIndex> ChangedSince(const Publication& earlier) const;
  std::shared_ptr<const v1::WatchScheduleResponse> MakeUpdate(
      std::span<const rail::TrainIndex> trains, bool snapshot) const;

  Draft content_;
  std::uint64_t previous_revision_ = 0;
  std::vector<rail::TrainIndex> changed_;
  mutable SharedUpdate snapshot_;
  mutable SharedUpdate step_;
};

}  // namespace meetpass::server
