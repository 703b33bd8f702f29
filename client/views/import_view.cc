#include "client/views/import_view.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>
#include <vector>

#include "client/import/railway/naming.h"
#include "client/import/railway/stations.h"
#include "client/views/quantities.h"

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

std::string Stations(const Inference& inference) {
  Items loops;
  Items termini;
  Items others;
  for (const importing::StationIndex i : InLineOrder(inference.railway)) {
    const auto& [station, capacity] = inference.railway.sites[i];
    const auto [tracks, given] = capacity.tracks;
    if (given || tracks == 1) continue;
    const importing::Evidence& evidence = inference.at_sites[i];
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
  if (!inferred) return "";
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
  if (!conversion.notes.empty()) text += "\nNotes:\n";
  for (const std::string& note : conversion.notes) text += "  " + note + '\n';
  if (conflicts.empty()) return text + "\nThe published times are kept, and have no conflicts.\n";
  return fmt::format(
      "{}\nThe published times are kept, with these conflicts, which the first schedule resolves:\n"
      "  {}\n",
      text, fmt::join(conflicts, "\n  "));
}

}  // namespace meetpass::client
