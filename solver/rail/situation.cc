#include "solver/rail/situation.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>
#include <variant>

#include "solver/rail/input_error.h"
#include "solver/rail/reports.h"

namespace meetpass::rail {
namespace {

// A report is awaited where it has come more than this many times as often as it has not.
constexpr int kReliableOdds = 4;

static_assert(kEventKinds == 11,
              "Add the new kind to IsCondition, OnsetOf, TrainsOf and SegmentOf.");

bool IsCondition(const Event& event) {
  return event.as<Closure>() || event.as<SpeedRestriction>() || event.is_pin();
}

// The earliest moment of the timetable that an event other than a disturbance bears on.
std::optional<Seconds> OnsetOf(const Timetable& timetable, const Event& event) {
  const auto start = [&](Visit visit) { return timetable.MovementOf(visit).start; };
  if (const auto* kind = event.as<Closure>()) return kind->from;
  if (const auto* kind = event.as<SpeedRestriction>()) return kind->from;
  if (const auto* kind = event.as<ExtraTrain>()) return kind->train.movements.front().start;
  if (const auto* kind = event.as<Cancellation>())
    return start({kind->train, std::max(kind->movements - 1, 0)});
  if (const auto* kind = event.as<Hold>()) return timetable.MovementOf(kind->visit).end;
  if (const auto* kind = event.as<TrackPin>()) return start(kind->visit);
  if (const auto* kind = event.as<OrderPin>())
    return std::min(start(kind->first), start(kind->second));
  if (const auto* kind = event.as<MeetPin>()) return std::min(start(kind->one), start(kind->other));
  return std::nullopt;
}

// Whether events that name the one train's movements mean the same for the other.
bool SameRoute(const Train& a, const Train& b) {
  return a.id == b.id && a.direction == b.direction &&
         std::ranges::equal(a.movements, b.movements, [](const Movement& x, const Movement& y) {
           return x.segment == y.segment && x.allowed == y.allowed && x.reversed == y.reversed;
         });
}

}  // namespace

std::vector<TrainIndex> TrainsOf(const Event& event) {
  if (const auto* kind = event.as<Disturbance>()) return {kind->train};
  if (const auto* kind = event.as<Position>()) return {kind->visit.train};
  if (const auto* kind = event.as<Cancellation>()) return {kind->train};
  if (const auto* kind = event.as<Hold>()) return {kind->visit.train};
  if (const auto* kind = event.as<OrderPin>()) return {kind->first.train, kind->second.train};
  if (const auto* kind = event.as<MeetPin>()) return {kind->one.train, kind->other.train};
  if (const auto* kind = event.as<TrackPin>()) return {kind->visit.train};
  return {};
}

std::optional<SegmentIndex> SegmentOf(const Event& event) {
  if (const auto* kind = event.as<Closure>()) return kind->segment;
  if (const auto* kind = event.as<SpeedRestriction>()) return kind->segment;
  return std::nullopt;
}

std::string NameOf(const Event& event) {
  return event.id.empty() ? "an earlier event" : fmt::format("event \"{}\"", event.id);
}

std::string DescribePosition(const Timetable& timetable, const Event& event) {
  const auto& position = std::get<Position>(event.kind);
  return fmt::format("{} {} at {}", position.left ? "left" : "entered",
                     timetable.SegmentOf(position.visit).label(), FormatClockTime(*event.time));
}

Situation::Situation(std::shared_ptr<const Timetable> timetable)
    : timetable_(std::move(timetable)), news_(timetable_->trains.size()) {
  for (TrainIndex train = 0; train < std::ssize(news_); ++train) {
    if (timetable_->trains[train].extra) extras_.emplace(timetable_->trains[train].id, train);
    Digest(train);
    mean_movements_ += static_cast<int>(timetable_->trains[train].movements.size());
  }
  mean_movements_ /= std::max(static_cast<int>(news_.size()), 1);
  if (timetable_->reporting)
    coverage_.resize(timetable_->segments.size() * ReportingPoint::kPerSegment);
}

std::optional<Seconds> Situation::now() const {
  if (!times_.empty()) return std::max(*times_.rbegin(), wall_.value_or(0));
  if (wall_ || disturbed_ends_.empty()) return wall_;
  const Seconds disturbed = *disturbed_ends_.begin();
  const Seconds now = std::min(disturbed, first_onset_.value_or(disturbed));
  // An override that follows a disturbance is an answer to it, unless it is about a much earlier
  // time.
  return first_answer_ && *first_answer_ < disturbed - kHour ? std::min(now, *first_answer_) : now;
}

void Situation::Advance(Seconds wall) { wall_ = std::max(wall, wall_.value_or(0)); }

Seconds Situation::Earliest(TrainIndex train, int move) const {
  const TrainNews& news = news_[train];
  if (news.moves_known > 0 && move >= news.moves_known)
    return news.paces[move - news.moves_known].earliest_end;
  const std::vector<Movement>& movements = timetable_->trains[train].movements;
  if (move > 0) return movements[move - 1].usual_end();
  return movements.front().start + std::min<Seconds>(movements.front().usual_delay, 0);
}

Seconds Situation::LeastDuration(Visit visit) const {
  const Movement& movement = timetable_->trains[visit.train].movements[visit.movement];
  const TrainNews& news = news_[visit.train];
  if (const Seconds lost = news.hindrance(visit.movement).duration; lost > 0)
    return movement.length() + std::max<Seconds>(-movement.slack, 0) + lost;
  if (const int ahead = visit.movement + 1 - news.moves_known; news.moves_known > 0 && ahead >= 0)
    return news.paces[ahead].least_duration;
  return movement.length() - movement.slack;
}

std::optional<int> Situation::AwaitedMove(TrainIndex train) const {
  const TrainNews& news = news_[train];
  if (!timetable_->reporting) {
    // Nobody need report that a train has left the station in which it ends.
    const bool ends_in_station =
        news.movements == 0 ||
        timetable_->SegmentOf({train, news.movements - 1}).kind == SegmentKind::kStation;
    if (news.moves_known > news.movements - (ends_in_station ? 1 : 0)) return std::nullopt;
    return news.moves_known;
  }
  for (int move = std::max(news.moves_known, 1); move < news.movements; ++move) {
    const ReportingPoint point = ReportingPointOf(*timetable_, train, move);
    auto [reported, missed] = coverage_[point.index()];
    // What the timetable says of the place counts as one train.
    const ReportedMoves stated = timetable_->segments[point.segment].reports;
    if (stated != ReportedMoves::kUnknown && !point.passing) {
      const auto own = point.departure ? ReportedMoves::kDepartures : ReportedMoves::kArrivals;
      ++(stated == own || stated == ReportedMoves::kBoth ? reported : missed);
    }
    if (reported > kReliableOdds * missed) return move;
  }
  return std::nullopt;
}

Seconds Situation::SlowDuration(Visit visit, const SpeedRestriction& restriction) const {
  return std::max(timetable_->MovementOf(visit).length() + restriction.extra, restriction.least) +
         news_[visit.train].hindrance(visit.movement).duration;
}

const Event* Situation::Replaced(const Event& event) const {
  if (event.replaces.empty()) return nullptr;
  const auto place = places_.find(event.replaces);
  if (place == places_.end()) {
    throw InputError(fmt::format("there is no event \"{}\" to {}", event.replaces,
                                 event.as<Withdrawal>() ? "withdraw" : "revise"),
                     InputError::Kind::kNotFound);
  }
  return latest_[place->second].get();
}

void Situation::Check(const Event& event) const {
  const Event* replaced = Replaced(event);
  if (replaced != nullptr && event.as<Withdrawal>() && replaced->as<Withdrawal>() &&
      replaced->id == event.replaces) {
    throw InputError(fmt::format(
        "{} is a withdrawal; to bring back what it withdrew, report that again as its revision",
        NameOf(*replaced)));
  }
  for (const TrainIndex train : TrainsOf(event)) {
    const std::vector<const Event*>& events = news_[train].events;
    const auto is_origin = [&](const Event* any) {
      return any != replaced && any->as<ExtraTrain>();
    };
    if (timetable_->trains[train].extra && std::ranges::none_of(events, is_origin)) {
      throw InputError(fmt::format("extra train {} is withdrawn", timetable_->trains[train].id),
                       InputError::Kind::kNotFound);
    }
  }
  if (const auto* disturbance = event.as<Disturbance>()) CheckDisturbance(*disturbance, replaced);
  if (event.as<Position>()) CheckPosition(event, replaced);
  CheckExtraTrain(event, replaced);
  if (IsCondition(event) && !(replaced != nullptr && IsCondition(*replaced)) &&
      conditions_.size() >= kMaxConditions) {
    throw InputError(fmt::format(
        "the day has {} closures, speed restrictions and pins, which is the limit; withdraw some",
        kMaxConditions));
  }
}

void Situation::CheckDisturbance(const Disturbance& disturbance, const Event* replaced) const {
  Seconds total = disturbance.duration;
  for (const Event* earlier : news_[disturbance.train].events) {
    if (earlier != replaced && earlier->as<Disturbance>())
      total += earlier->as<Disturbance>()->duration;
  }
  if (total > kMaxDisturbancePerTrain) {
    throw InputError(fmt::format("train {}: its disturbances would add up to {}; the limit is {}",
                                 timetable_->trains[disturbance.train].id, FormatDuration(total),
                                 FormatDuration(kMaxDisturbancePerTrain)));
  }
}

// A train's moves must be on one route, and in order. Outranked reports count too, since a
// withdrawal may free them.
void Situation::CheckPosition(const Event& event, const Event* replaced) const {
  const auto& position = std::get<Position>(event.kind);
  const Train& train = timetable_->trains[position.visit.train];
  const RouteSet own = RoutesThrough(train, position.visit.movement);
  const TrainNews& news = news_[position.visit.train];
  if (news.set_aside.size() >= kMaxReportsSetAside && replaced == nullptr) {
    throw InputError(fmt::format(
        "train {} has {} reports that cannot be true, which is the limit; withdraw some", train.id,
        kMaxReportsSetAside));
  }
  for (const Event* earlier : news.logged) {
    const auto* other = earlier->as<Position>();
    if (earlier == replaced || other == nullptr || MayBeSetAside(*timetable_, position, *other))
      continue;
    const RouteSet routes = own & RoutesThrough(train, other->visit.movement);
    const auto move = [&](const Position& any) {
      return Renumber(train, any.visit.movement, FirstOf(routes)) + (any.left ? 1 : 0);
    };
    if (routes.any()) {
      const int later = move(position) - move(*other);
      if (later == 0 || (later > 0 ? earlier->time <= event.time : earlier->time >= event.time))
        continue;
    }
    throw InputError(
        fmt::format(
            "train {} cannot have {}: by {}, it {}{}; revise or withdraw that if it is wrong",
            train.id, DescribePosition(*timetable_, event), NameOf(*earlier),
            DescribePosition(*timetable_, *earlier), routes.any() ? "" : ", on another route"),
        InputError::Kind::kClash);
  }
}

void Situation::CheckExtraTrain(const Event& event, const Event* replaced) const {
  const auto* added = event.as<ExtraTrain>();
  if (const auto* old = replaced != nullptr ? replaced->as<ExtraTrain>() : nullptr) {
    if (added != nullptr && SameRoute(old->train, added->train)) return;
    for (const Event* other : news_[extras_.at(old->train.id)].logged) {
      if (other == replaced) continue;
      throw InputError(
          fmt::format("{} names extra train {}; withdraw that first, or cancel the train",
                      NameOf(*other), old->train.id),
          InputError::Kind::kClash);
    }
    if (added != nullptr && added->train.id == old->train.id) return;
  }
  if (added == nullptr) return;
  const auto known = std::ranges::find(timetable_->trains, added->train.id, &Train::id);
  if (known == timetable_->trains.end()) {
    if (extras_.size() < kMaxExtraTrains) return;
    throw InputError(
        fmt::format("the day has {} extra trains, which is the limit", kMaxExtraTrains));
  }
  if (!known->extra || !news_[known - timetable_->trains.begin()].events.empty()) {
    throw InputError(fmt::format("there is a train {} already; give the extra train another id",
                                 added->train.id),
                     InputError::Kind::kClash);
  }
}

void Situation::Apply(const Event& event) {
  Check(event);
  const size_t place = event.replaces.empty() ? latest_.size() : places_.at(event.replaces);
  if (place == latest_.size()) {
    latest_.emplace_back();
  } else {
    Remove(*latest_[place]);
  }
  latest_[place] = std::make_shared<const Event>(event);
  if (!event.id.empty()) places_.emplace(event.id, place);
  Enter(*latest_[place]);
  if (event.replaces.empty()) return NoteOnset(event, !disturbed_ends_.empty());
  first_onset_ = first_answer_ = std::nullopt;
  bool disturbed = false;
  for (const auto& standing : latest_) {
    NoteOnset(*standing, disturbed);
    disturbed |= standing->as<Disturbance>() != nullptr;
  }
}

void Situation::NoteOnset(const Event& event, bool follows_disturbance) {
  const std::optional<Seconds> onset = event.time ? std::nullopt : OnsetOf(*timetable_, event);
  auto& first = follows_disturbance && event.is_override() ? first_answer_ : first_onset_;
  if (onset) first = std::max<Seconds>(std::min(*onset, first.value_or(*onset)), 0);
}

void Situation::Enter(const Event& event) {
  std::vector<TrainIndex> trains = TrainsOf(event);
  if (const auto* extra = event.as<ExtraTrain>()) {
    const TrainIndex index = extras_.try_emplace(extra->train.id, news_.size()).first->second;
    auto timetable = std::make_shared<Timetable>(*timetable_);
    news_.resize(std::max<size_t>(news_.size(), index + 1));
    timetable->trains.resize(news_.size());
    timetable->trains[index] = extra->train;
    timetable_ = std::move(timetable);
    trains.push_back(index);
  }
  if (event.time) times_.insert(*event.time);
  is_reported_ |= event.as<Position>() != nullptr;
  if (IsCondition(event)) conditions_.push_back(&event);
  for (const TrainIndex train : trains) Reread(train, &event, nullptr);
}

void Situation::Remove(const Event& event) {
  std::vector<TrainIndex> trains = TrainsOf(event);
  if (const auto* extra = event.as<ExtraTrain>()) trains.push_back(extras_.at(extra->train.id));
  if (IsCondition(event)) std::erase(conditions_, &event);
  for (const TrainIndex train : trains) Reread(train, nullptr, &event);
  if (event.time) times_.erase(times_.find(*event.time));
}

// Adds an event to a train's, or takes one away, and judges its reports again.
void Situation::Reread(TrainIndex train, const Event* entered, const Event* removed) {
  TrainNews& news = news_[train];
  CountCoverage(train, -1);
  std::erase(news.logged, removed);
  if (entered != nullptr) news.logged.push_back(entered);
  news.events = news.logged;
  if (timetable_->reporting) {
    // The revision of an extra train changes the times by which all its reports are judged.
    std::vector<const Event*> suspects = {entered};
    if (entered != nullptr && entered->as<ExtraTrain>()) suspects = news.logged;
    for (const TrainNews::SetAside& report : news.set_aside) {
      suspects.push_back(report.event);
      times_.insert(*report.event->time);
    }
    news.set_aside = SetAsideReports(*timetable_, news.logged, suspects);
    for (const TrainNews::SetAside& report : news.set_aside) {
      std::erase(news.events, report.event);
      times_.erase(times_.find(*report.event->time));
    }
  }
  Digest(train);
  CountCoverage(train, 1);
}

// The way that a train takes may be open, and an extra train's may be revised, so those count for
// nothing.
void Situation::CountCoverage(TrainIndex train, int sign) {
  const Train& own = timetable_->trains[train];
  if (coverage_.empty() || own.extra || !own.diversions.empty()) return;
  const TrainNews& news = news_[train];
  for (int move = 1; move < std::min<int>(news.moves_known, std::ssize(own.movements)); ++move) {
    Coverage& coverage = coverage_[ReportingPointOf(*timetable_, train, move).index()];
    (news.reported(move) ? coverage.reported : coverage.missed) += sign;
  }
}

// Works out a train's news afresh from its events.
void Situation::Digest(TrainIndex train) {
  const Train& timetabled = timetable_->trains[train];
  const auto count = static_cast<int>(timetabled.movements.size());
  TrainNews& news = news_[train];
  if (news.first_disturbed_end)
    disturbed_ends_.erase(disturbed_ends_.find(*news.first_disturbed_end));
  news = {.events = std::move(news.events),
          .routes = AllRoutes(timetabled),
          .logged = std::move(news.logged),
          .set_aside = std::move(news.set_aside)};
  news.movements = timetabled.extra && news.events.empty() ? 0 : count;
  int reached = 0;
  const auto hinder = [&](MovementIndex movement, Seconds duration, Seconds until) {
    if (!timetabled.IsOnRoute(movement)) return;
    news.hindrances.resize(count);
    news.hindrances[movement].duration += duration;
    news.hindrances[movement].until = std::max(news.hindrances[movement].until, until);
  };
  for (const Event* event : news.events) {
    if (const auto* disturbance = event->as<Disturbance>()) {
      hinder(disturbance->movement, disturbance->duration, disturbance->until);
      const Seconds end = std::max<Seconds>(timetabled.MovementAt(disturbance->movement).end, 0);
      news.first_disturbed_end = std::min(end, news.first_disturbed_end.value_or(end));
    } else if (const auto* hold = event->as<Hold>()) {
      hinder(hold->visit.movement, 0, hold->until);
    } else if (const auto* cancellation = event->as<Cancellation>()) {
      news.movements = std::min(news.movements, MovementsLeft(timetabled, *cancellation));
    } else if (const auto* position = event->as<Position>()) {
      if (!timetabled.diversions.empty())
        news.routes &= RoutesThrough(timetabled, position->visit.movement);
      if (!timetabled.IsOnRoute(position->visit.movement)) continue;
      news.reports.resize(count + 1);
      const Event*& best = news.reports[position->move()].event;
      if (best == nullptr || !position->left || best->as<Position>()->left) best = event;
      if (position->track != kAnyTrack)
        news.reports[position->visit.movement].track = position->track;
      news.moves_known = std::max(news.moves_known, position->move() + 1);
      reached = std::max(reached, position->visit.movement + 1);
    }
  }
  news.movements = std::max(news.movements, reached);
  news.paces = PacesOf(*timetable_, train, news);
  if (news.first_disturbed_end) disturbed_ends_.insert(*news.first_disturbed_end);
}

}  // namespace meetpass::rail
