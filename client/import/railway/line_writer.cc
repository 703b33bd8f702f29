#include <fmt/format.h>

#include <algorithm>
#include <vector>

#include "client/import/railway/line_file.h"
#include "client/tables/cell.h"

namespace meetpass::importing {
namespace {

using tables::TextCell;

std::string Why(const Evidence& evidence) {
  std::vector<std::string> reasons;
  const auto add = [&](int count, std::string_view what) {
    if (count > 0) reasons.push_back(fmt::format("{}: {}", what, count));
  };
  add(evidence.passings, "meets and passes");
  add(evidence.crossings, "recorded crossings");
  add(evidence.ends, "trains that begin or end");
  add(evidence.followers, "trains that follow another in");
  return TextCell(fmt::format("{}", fmt::join(reasons, " / ")));
}

}  // namespace

std::string FormatLineFile(const Inference& inference) {
  const Railway& railway = inference.railway;
  const bool with_reports = std::ranges::any_of(railway.sites, [](const Site& site) {
    return site.reports != rail::ReportedMoves::kUnknown;
  });
  // The last column is there only if it has something to say.
  const auto ending = [&](std::string_view reports) {
    return with_reports ? fmt::format(",{}\n", reports) : "\n";
  };
  std::string csv =
      "kind,id,name,tracks,blocks,metres,run_seconds,meeting_seconds,following_seconds,why" +
      ending("reports");
  std::vector<bool> listed(railway.sites.size());
  const auto add_station = [&](StationIndex index) {
    const auto& [station, capacity, reports] = railway.sites[index];
    csv += fmt::format("station,{},{},", TextCell(station.id), TextCell(station.name));
    csv += listed[index]
               ? ",,,,,,listed above"
               : fmt::format("{},,,,{},{},{}", capacity.tracks.value, capacity.meeting.value,
                             capacity.following.value, Why(inference.at_sites[index]));
    csv += ending(listed[index] ? "" : kReportsWords.at(static_cast<size_t>(reports)));
    listed[index] = true;
  };
  for (size_t index = 0; index < railway.sections.size(); ++index) {
    const Section& section = railway.sections[index];
    if (index == 0 || railway.sections[index - 1].to != section.from) add_station(section.from);
    csv += fmt::format("section,,,{},{},{},{},{},{},{}", section.capacity.tracks.value,
                       section.blocks.value,
                       section.metres.value > 0 ? std::to_string(section.metres.value) : "",
                       section.run.value, section.capacity.meeting.value,
                       section.capacity.following.value, Why(inference.in_sections[index]));
    csv += ending("");
    add_station(section.to);
  }
  return csv;
}

}  // namespace meetpass::importing
