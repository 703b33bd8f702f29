#include "client/import/railway/courses.h"

#include <algorithm>
#include <cmath>
#include <map>

#include "client/import/railway/graph.h"
#include "client/import/railway/limits.h"
#include "client/import/railway/running_times.h"

namespace meetpass::importing {
namespace {

// A train may cover part of a run in this much of the time that it has on average.
constexpr double kHaste = 0.75;

Course CourseOf(const Trip& trip, const Path& path, const Railway& railway,
                const std::map<Pair, SectionIndex>& sections, const Courses& courses) {
  Course course;
  int next_call = 0;
  bool down = railway.sections[sections.at(PairOf(path[0], path[1]))].from == path[0];
  for (size_t i = 0; i < path.size(); ++i) {
    const Call& call = trip.calls[next_call];
    const bool calls = call.station == path[i];
    course.steps.push_back(
        {.segment = path[i], .down = down, .call = calls ? next_call++ : kNoCall});
    for (const auto& time : {call.arrival, call.departure}) {
      course.moves.push_back({time.value_or(0), calls && time.has_value()});
    }
    if (i + 1 == path.size()) break;
    const SectionIndex index = sections.at(PairOf(path[i], path[i + 1]));
    const Section& section = railway.sections[index];
    const auto blocks = static_cast<int>(section.blocks.value);
    down = section.from == path[i];
    for (int block = 0; block < blocks; ++block) {
      if (block > 0) course.moves.emplace_back();
      course.steps.push_back(
          {.segment = courses.first_blocks[index] + (down ? block : blocks - 1 - block),
           .section = index,
           .down = down,
           .share = static_cast<double>(section.run.value) / blocks});
    }
  }
  for (size_t move = 0; move < course.moves.size(); ++move) {
    if (!course.moves[move].published) course.moves[move].time = course.EvenTime(move);
  }
  return course;
}

// Calls `visit(first, last, stations, time)` for the moves that begin and end each run between
// published times.
template <typename Visitor>
void ForEachRun(const Course& course, Visitor visit) {
  size_t first = 1;
  for (size_t last = 2; last + 1 < course.moves.size(); ++last) {
    if (!course.moves[last].published) continue;
    visit(first, last, PairOf(course.steps[first - 1].segment, course.steps[last].segment),
          course.moves[last].time - course.moves[first].time);
    first = ++last;
  }
}

// A run that takes longer than others between the same stations hides a wait.
void FindLeastTimes(std::vector<Course>& courses) {
  std::map<Pair, rail::Seconds> quickest;
  for (const Course& course : courses) {
    ForEachRun(course, [&](size_t, size_t, Pair stations, rail::Seconds time) {
      rail::Seconds& known = quickest.try_emplace(stations, time).first->second;
      known = std::min(known, time);
    });
  }
  for (Course& course : courses) {
    ForEachRun(course, [&](size_t first, size_t last, Pair stations, rail::Seconds) {
      double usual = 0;
      for (size_t i = first; i < last; ++i) usual += course.steps[i].share;
      const double pace = kHaste * std::min(1.0, static_cast<double>(quickest[stations]) / usual);
      for (size_t i = first; i < last; ++i) {
        course.steps[i].least = static_cast<rail::Seconds>(course.steps[i].share * pace);
      }
    });
  }
}

}  // namespace

rail::Seconds Course::EvenTime(size_t move) const {
  double left = steps[move - 1].share;
  size_t next = move;
  for (; !moves[next].published; ++next) left += steps[next].share;
  const rail::Seconds last = moves[move - 1].time;
  return last +
         std::llround(static_cast<double>(moves[next].time - last) * steps[move - 1].share / left);
}

Courses LayOut(const Draft& draft, const Railway& railway) {
  Courses courses = {.first_blocks = {static_cast<SegmentIndex>(railway.sites.size())}};
  std::map<Pair, SectionIndex> sections;
  for (const Section& section : railway.sections) {
    sections.emplace(PairOf(section.from, section.to), static_cast<SectionIndex>(sections.size()));
    courses.first_blocks.push_back(courses.first_blocks.back() +
                                   static_cast<int>(section.blocks.value));
  }
  const std::vector<Path> paths = PathsOf(draft, GraphOf(railway));
  size_t movements = 0;
  for (size_t trip = 0; trip < paths.size(); ++trip) {
    courses.of_trips.push_back(
        CourseOf(draft.trips[trip], paths[trip], railway, sections, courses));
    CheckMovementCount(movements += courses.of_trips.back().steps.size());
  }
  FindLeastTimes(courses.of_trips);
  return courses;
}

const Capacity& CapacityFor(const Railway& railway, const Step& step) {
  return step.at_station() ? railway.sites[step.segment].capacity
                           : railway.sections[step.section].capacity;
}

}  // namespace meetpass::importing
