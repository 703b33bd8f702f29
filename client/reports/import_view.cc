#include "client/reports/import_view.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "client/import/railway/naming.h"
#include "client/import/railway/stations.h"
#include "client/reports/summary_view.h"

namespace meetpass::client {
namespace {

using importing::Capacity;
using importing::Inference;
using importing::Railway;
using importing::Section;
using Items = std::vector<std::string>;

constexpr size_t kWidth = 100;
constexpr size_t kMostItems = 40;

// "  Loops: a, b, c", wrapped. Nothing if there are no items.
std::string Paragraph(std::string_view heading, Items items) {
  if (items.empty()) return "";
  if (const size_t count = items.size(); count > kMostItems) {
    items.resize(kMostItems);
    items.push_back(fmt::format("and {} more", count - kMostItems));
  }
  std::string text;
  std::string line = fmt::format("  {}:", heading);
  for (const std::string& item : items) {
    if (line.size() + item.size() + 2 > kWidth) text += std::exchange(line, "   ") + '\n';
    line += ' ' + item + (&item == &items.back() ? "" : ",");
  }
  return text + line + '\n';
}

std::vector<importing::StationIndex> InLineOrder(const Railway& railway) {
  std::vector<importing::StationIndex> stations;
  std::vector<bool> listed(railway.sites.size());
  for (const Section& section : railway.sections) {
    for (const importing::StationIndex end : {section.from, section.to}) {
      if (!listed[end]) stations.push_back(end);
      listed[end] = true;
    }
  }
  return stations;
}

// Whether only the history shows that a station with several tracks has them.
bool IsRevealed(const importing::Evidence& evidence) {
  return evidence.passings == 0 && evidence.ends == 0 && evidence.crossings > 0;
}

std::string Stations(const Inference& inference) {
  Items loops;
  Items termini;
  Items others;
  for (const importing::StationIndex i : InLineOrder(inference.railway)) {
    const auto& [station, capacity, reports] = inference.railway.sites[i];
    const auto [tracks, given] = capacity.tracks;
    if (given || tracks == 1) continue;
    const importing::Evidence& evidence = inference.at_sites[i];
    if (IsRevealed(evidence)) continue;
    Items& items = evidence.passings > 0 ? loops : evidence.ends > 0 ? termini : others;
    items.push_back(Label(station) + (tracks > 2 ? fmt::format(" ({} tracks)", tracks) : ""));
  }
  return Paragraph("Loops, where trains meet or pass", loops) + Paragraph("Termini", termini) +
         Paragraph("Other stations with more than one track", others);
}

// Sections in a row with as many tracks make one item.
Items MultipleTrack(const Railway& railway) {
  Items items;
  const auto& sections = railway.sections;
  for (size_t first = 0, end = 1; first < sections.size(); first = end++) {
    const auto [tracks, given] = sections[first].capacity.tracks;
    if (given || tracks == 1) continue;
    while (end < sections.size() && sections[end].from == sections[end - 1].to &&
           sections[end].capacity.tracks.value == tracks) {
      ++end;
    }
    items.push_back(NameOf(railway, {sections[first].from, sections[end - 1].to}) +
                    (tracks > 2 ? fmt::format(" ({} tracks)", tracks) : ""));
  }
  return items;
}

Items Blocks(const Railway& railway) {
  Items items;
  for (const Section& section : railway.sections) {
    if (section.blocks.given || section.blocks.value == 1) continue;
    items.push_back(fmt::format("{} ({})", NameOf(railway, section), section.blocks.value));
  }
  return items;
}

std::string Safety(const Inference& inference) {
  const auto [meeting, following] = inference.proposed;
  bool inferred = false;
  int shorter = 0;
  const auto count = [&](const Capacity& capacity, rail::SafetyTimes usual) {
    inferred |= !capacity.meeting.given || !capacity.following.given;
    if ((!capacity.meeting.given && capacity.meeting.value < usual.meeting) ||
        (!capacity.following.given && capacity.following.value < usual.following)) {
      ++shorter;
    }
  };
  for (const auto& site : inference.railway.sites) count(site.capacity, inference.proposed);
  for (const auto& section : inference.railway.sections)
    count(section.capacity, inference.proposed);
  if (!inferred || inference.habits.meeting.count > 0) return "";
  Items items = {rail::FormatDuration(meeting) + " meeting",
                 rail::FormatDuration(following) + " following"};
  if (shorter > 0)
    items.push_back("less in " + Count(shorter, "place") + " where trains run closer");
  return Paragraph("Safety times", items);
}

std::string PassingTimes(const importing::Courses& courses) {
  int times = 0;
  int trains = 0;
  for (const importing::Course& course : courses.of_trips) {
    const int before = times;
    for (size_t i = 0; i < course.steps.size(); ++i) {
      if (course.steps[i].at_station() && !course.moves[i].published) ++times;
    }
    if (times > before) ++trains;
  }
  if (times == 0) return "";
  return Paragraph("Passing times", {fmt::format("{}, for {}", times, Count(trains, "train"))});
}

// The trains that usually end a movement furthest from its time, if that is a minute or more.
Items Habitual(const rail::Timetable& timetable, int sign) {
  constexpr size_t kMostTrains = 8;
  std::vector<std::pair<rail::Seconds, std::string>> trains;
  for (const rail::Train& train : timetable.trains) {
    const auto furthest = std::ranges::max_element(
        train.movements, {}, [&](const rail::Movement& any) { return sign * any.usual_delay; });
    const rail::Seconds size = sign * furthest->usual_delay;
    if (size < rail::kMinute) continue;
    trains.emplace_back(-size, fmt::format("{} ({} after {})", train.id, rail::FormatDuration(size),
                                           timetable.segments[furthest->segment].label()));
  }
  std::ranges::sort(trains);
  Items items;
  for (size_t i = 0; i < std::min(trains.size(), kMostTrains); ++i)
    items.push_back(trains[i].second);
  if (trains.size() > kMostTrains)
    items.push_back(fmt::format("and {} more", trains.size() - kMostTrains));
  return items;
}

std::string Learned(const importing::Conversion& conversion) {
  const Inference& inference = conversion.inference;
  const importing::Habits& habits = inference.habits;
  if (habits.runs == 0) return "";
  Items loops;
  Items silent;
  for (const importing::StationIndex i : InLineOrder(inference.railway)) {
    const auto& [station, capacity, reports] = inference.railway.sites[i];
    const importing::Evidence& evidence = inference.at_sites[i];
    if (reports == rail::ReportedMoves::kNone) silent.push_back(Label(station));
    if (!IsRevealed(evidence) || (capacity.tracks.given && capacity.tracks.value > 1)) continue;
    loops.push_back(fmt::format("{} ({}{})", Label(station), Count(evidence.crossings, "crossing"),
                                capacity.tracks.given        ? ", but the line file gives one track"
                                : capacity.tracks.value == 1 ? ", too few to count on"
                                                             : ""));
  }
  Items closeness;
  if (habits.meeting.count > 0) {
    std::vector<rail::Seconds> meeting;
    for (const auto& section : conversion.inference.railway.sections)
      meeting.push_back(section.capacity.meeting.value);
    const auto [least, most] = std::ranges::minmax(meeting);
    closeness.push_back(fmt::format(
        "{}{} meeting (from {})", least < most ? rail::FormatDuration(least) + " to " : "",
        rail::FormatDuration(most), Count(habits.meeting.count, "wait")));
  }
  const auto followed = std::ranges::count_if(
      habits.in_sections, [](const auto& seen) { return seen.following.count + seen.shared > 0; });
  if (followed > 0) closeness.push_back("following in " + Count(followed, "section"));
  return fmt::format("\nLearned from {} of {} on {}:\n", Count(habits.times, "recorded time"),
                     Count(habits.runs, "train"), Count(habits.days, "day")) +
         Paragraph("How long they take", {fmt::format("{} of {}", conversion.runs.learned,
                                                      Count(conversion.runs.all, "run")),
                                          fmt::format("{} of {}", conversion.stops.learned,
                                                      Count(conversion.stops.all, "stop"))}) +
         Paragraph("Usually late", Habitual(conversion.timetable, 1)) +
         Paragraph("Usually early", Habitual(conversion.timetable, -1)) +
         Paragraph("Safety times", closeness) +
         Paragraph("Loops that the timetable does not use", loops) +
         Paragraph("Stations that often do not report", silent);
}

std::string Assumed(const importing::Conversion& conversion) {
  const auto [slack, dwell] = conversion.stated;
  const rail::Timetable& timetable = conversion.timetable;
  const std::string_view which = conversion.inference.habits.runs > 0 ? "any other" : "a";
  Items lines;
  if (slack || conversion.runs.learned < conversion.runs.all) {
    lines.push_back(fmt::format("A late train makes up {}% of {} running time (--slack).",
                                slack.value_or(importing::kAssumedSlackPercent),
                                slack ? "a" : which));
  }
  if (dwell) {
    lines.push_back(fmt::format("A late train cuts any stop to {} (--least-dwell).",
                                rail::FormatDuration(*dwell)));
  } else if (conversion.stops.learned < conversion.stops.all) {
    lines.push_back(
        fmt::format("A late train cuts {} stop to 1m, unless it is long and no wait for a meet "
                    "(--least-dwell).",
                    which));
  }
  if (timetable.reordering_threshold > 0) {
    lines.push_back(fmt::format(
        "Trains are reordered only to save one of them about {} (--reordering-threshold).",
        rail::FormatDuration(timetable.reordering_threshold)));
  }
  lines.push_back(fmt::format(
      "Times may be rounded to {}. A report may take {}, and is set aside if over {} early.",
      rail::FormatDuration(timetable.reporting->rounding),
      rail::FormatDuration(timetable.reporting->latency),
      rail::FormatDuration(timetable.reporting->most_early)));
  return fmt::format("\nAssumed, or as you stated:\n  {}\n", fmt::join(lines, "\n  "));
}

// "A to B (22 stations)".
Items Lines(const Railway& railway) {
  Items items;
  const auto& sections = railway.sections;
  for (size_t first = 0, end = 1; first < sections.size(); first = end++) {
    while (end < sections.size() && sections[end].from == sections[end - 1].to) ++end;
    const importing::StationIndex from = sections[first].from;
    const importing::StationIndex to = sections[end - 1].to;
    const std::string& start = Label(railway.sites[from].station);
    items.push_back(from == to ? fmt::format("a ring from {} ({} stations)", start, end - first)
                               : fmt::format("{} to {} ({} stations)", start,
                                             Label(railway.sites[to].station), end - first + 1));
  }
  return items;
}

}  // namespace

std::string FormatImport(const importing::Conversion& conversion,
                         const std::vector<std::string>& conflicts) {
  const v1::Timetable& timetable = conversion.message;
  const Inference& inference = conversion.inference;
  const Railway& railway = inference.railway;
  std::string text = fmt::format(
      "Territory {}: {} and {}{}.\n", timetable.territory(),
      Count(timetable.trains_size(), "train"), Count(std::ssize(railway.sites), "station"),
      timetable.service_date().empty() ? "" : " on " + timetable.service_date());
  const Items lines = Lines(railway);
  text += Paragraph(lines.size() == 1 ? "Line" : "Lines", lines);
  if (timetable.turnarounds_size() > 0) {
    text += Paragraph("Turnarounds", {std::to_string(timetable.turnarounds_size())});
  }
  const std::string inferred =
      Stations(inference) +
      Paragraph("Double track, where trains meet or pass on the open line",
                MultipleTrack(railway)) +
      Paragraph("Blocks, where trains follow each other", Blocks(railway)) + Safety(inference) +
      PassingTimes(inference.courses);
  if (!inferred.empty()) text += "\nInferred from the times:\n" + inferred;
  text += Learned(conversion) + Assumed(conversion);
  if (!conversion.notes.empty()) text += "\nNotes:\n";
  for (const std::string& note : conversion.notes) text += "  " + note + '\n';
  if (conflicts.empty()) return text + "\nThe published times are kept, and have no conflicts.\n";
  return fmt::format(
      "{}\nThe published times are kept, with these conflicts, which the first schedule resolves:\n"
      "  {}\n",
      text, fmt::join(conflicts, "\n  "));
}

}  // namespace meetpass::client
