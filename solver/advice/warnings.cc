#include "solver/advice/warnings.h"

#include <fmt/format.h>

#include <algorithm>
#include <cstdlib>
#include <tuple>
#include <utility>

#include "solver/advice/wording.h"
#include "solver/live/running.h"

namespace meetpass::advice {
namespace {

using rail::Seconds;
using rail::TrainIndex;
using rail::Visit;

constexpr size_t kMostWarnings = 10;
// A train's head enters a segment some time before its tail has left the last.
constexpr Seconds kTrainPassing = rail::kMinute;

class Warner {
 public:
  Warner(const live::Evidence& evidence, const live::Past& past)
      : situation_(evidence.situation),
        timetable_(*situation_.timetable()),
        trains_(past.trains),
        since_(std::min(situation_.now(), evidence.published.now).value_or(0) - kMemory) {}

  std::vector<std::string> Run() && {
    std::vector<Visit> visits;
    for (TrainIndex train = 0; train < std::ssize(trains_); ++train) {
      const size_t before = visits.size();
      for (int i = 0; trains_[train].Started(i) && trains_[train].Runs(i); ++i) {
        if (End({train, i}) >= since_ && !trains_[train].course.IsOnUnknownTrack(i))
          visits.push_back({train, i});
      }
      if (visits.size() > before) Disagreements(train);
    }
    std::ranges::sort(visits, {}, [&](Visit visit) {
      return std::tuple(Place(visit), Start(visit), End(visit));
    });
    for (size_t i = 1; i < visits.size(); ++i) {
      if (Place(visits[i - 1]) == Place(visits[i])) TooClose(visits[i - 1], visits[i]);
    }
    std::ranges::sort(warnings_);
    std::vector<std::string> texts;
    for (size_t i = warnings_.size() - std::min(warnings_.size(), kMostWarnings);
         i < warnings_.size(); ++i) {
      texts.push_back(std::move(warnings_[i].second));
    }
    return texts;
  }

 private:
  const std::string& Id(TrainIndex train) const { return timetable_.trains[train].id; }
  Seconds Start(Visit visit) const { return trains_[visit.train].course.at(visit.movement); }
  Seconds End(Visit visit) const {
    return trains_[visit.train].Ended(visit.movement) ? Start({visit.train, visit.movement + 1})
                                                      : solver::kNever;
  }
  rail::Place Place(Visit visit) const {
    return timetable_.HeldAt(
        {timetable_.MovementOf(visit).segment, trains_[visit.train].course.tracks[visit.movement]});
  }

  void TooClose(Visit first, Visit second) {
    const Seconds safety = live::SafetyTime(timetable_, first, second);
    const Seconds rounding = timetable_.reporting.value_or(rail::Reporting{}).rounding;
    const Seconds gap = Start(second) - End(first);
    if (first.train == second.train || gap + rounding >= safety ||
        !situation_.news(second.train).reported(second.movement))
      return;
    const rail::Segment& segment = timetable_.SegmentOf(second);
    const auto is_placed = [&](Visit visit) {
      return timetable_.SegmentOf(visit).tracks.size() == 1 ||
             situation_.news(visit.train).seated(visit.movement);
    };
    const bool certain = is_placed(first) && is_placed(second);
    const rail::Junction* junction =
        &segment != &timetable_.SegmentOf(first) ? timetable_.JunctionAt(Place(first)) : nullptr;
    const std::string place = junction != nullptr ? junction->label() : "that track";
    if (!certain && gap >= 0) return;
    const std::string how = !certain ? "though no track there should have been free"
                            : gap < 0
                                ? fmt::format("while train {} was {} {}", Id(first.train),
                                              junction ? "in" : "on", place)
                                : fmt::format("{} after train {} left {}; the safety time is {}",
                                              rail::FormatDuration(gap), Id(first.train), place,
                                              rail::FormatDuration(safety));
    warnings_.emplace_back(Start(second),
                           fmt::format("train {} entered {} at {}, {}", Id(second.train),
                                       segment.label(), Clock(Start(second)), how));
  }

  void Disagreements(TrainIndex train) {
    const rail::TrainNews& news = situation_.news(train);
    for (const rail::Event* event : news.events) {
      const auto* cut = event->as<rail::Cancellation>();
      if (cut != nullptr && rail::MovementsLeft(timetable_.trains[train], *cut) < news.movements) {
        const Visit last = {train, news.movements - 1};
        warnings_.emplace_back(
            *situation_.now(),
            fmt::format("train {} ends {}, since it is reported there; {} would end it sooner",
                        Id(train), At(timetable_.SegmentOf(last)), rail::NameOf(*event)));
      } else if (event->as<rail::Position>() && event->time >= since_ &&
                 IsOverruled(news, *event)) {
        warnings_.emplace_back(
            *event->time,
            fmt::format("train {} {}: {} disagrees with a report that outranks it; withdraw the "
                        "one that is wrong",
                        Id(train), At(timetable_.SegmentOf(event->as<rail::Position>()->visit)),
                        rail::NameOf(*event)));
      }
    }
  }

  const rail::Situation& situation_;
  const rail::Timetable& timetable_;
  const std::vector<live::Progress>& trains_;
  Seconds since_;
  std::vector<std::pair<Seconds, std::string>> warnings_;
};

}  // namespace

bool IsOverruled(const rail::TrainNews& news, const rail::Event& position) {
  const auto& report = std::get<rail::Position>(position.kind);
  return std::abs(*news.reported(report.move()) - *position.time) > kTrainPassing ||
         (report.track != rail::kAnyTrack &&
          report.track != news.reports[report.visit.movement].track);
}

std::vector<std::string> WarnOfReports(const live::Evidence& evidence, const live::Past& past) {
  return Warner(evidence, past).Run();
}

}  // namespace meetpass::advice
