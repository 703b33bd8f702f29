#include <fmt/format.h>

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
  add(evidence.ends, "trains that begin or end");
  add(evidence.followers, "trains that follow another in");
  return TextCell(fmt::format("{}", fmt::join(reasons, " / ")));
}

}  // namespace

std::string FormatLineFile(const Inference& inference) {
  const Railway& railway = inference.railway;
  std::string csv =
      "kind,id,name,tracks,blocks,metres,run_seconds,meeting_seconds,following_seconds,why\n";
  std::vector<bool> listed(railway.sites.size());
  const auto add_station = [&](StationIndex index) {
    const auto& [station, capacity] = railway.sites[index];
    csv += fmt::format("station,{},{},", TextCell(station.id), TextCell(station.name));
    csv += listed[index]
               ? ",,,,,,listed above\n"
               : fmt::format("{},,,,{},{},{}\n", capacity.tracks.value, capacity.meeting.value,
                             capacity.following.value, Why(inference.at_sites[index]));
    listed[index] = true;
  };
  for (size_t index = 0; index < railway.sections.size(); ++index) {
    const Section& section = railway.sections[index];
    if (index == 0 || railway.sections[index - 1].to != section.from) add_station(section.from);
    csv += fmt::format("section,,,{},{},{},{},{},{},{}\n", section.capacity.tracks.value,
                       section.blocks.value,
                       section.metres.value > 0 ? std::to_string(section.metres.value) : "",
                       section.run.value, section.capacity.meeting.value,
                       section.capacity.following.value, Why(inference.in_sections[index]));
    add_station(section.to);
  }
  return csv;
}

}  // namespace meetpass::importing
