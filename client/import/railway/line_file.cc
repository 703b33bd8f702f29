#include "client/import/railway/line_file.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <set>
#include <utility>
#include <vector>

#include "client/import/railway/graph.h"
#include "client/import/railway/limits.h"
#include "client/import/railway/stations.h"
#include "client/import/tables/cell.h"
#include "client/import/tables/sheet.h"
#include "proto/text/fields.h"
#include "proto/text/quoting.h"
#include "proto/translation/timetable.h"
#include "solver/rail/input_error.h"

namespace meetpass::importing {
namespace {

using rail::InputError;
using tables::TextCell;
using text::Quote;

constexpr std::int64_t kMostBlocks = 100;
constexpr std::int64_t kMostMetres = 5'000'000;
constexpr rail::Seconds kLongestRun = 24 * rail::kHour;

enum Column { kKind, kId, kName, kTracks, kBlocks, kMetres, kRun, kMeeting, kFollowing, kReports };

std::vector<tables::Column> Columns() {
  return {{{"kind"}},
          {{"id"}},
          {{"name", "station"}, true},
          {{"tracks"}},
          {{"blocks"}},
          {{"metres", "meters"}},
          {{"run_seconds"}},
          {{"meeting_seconds"}},
          {{"following_seconds"}},
          {{"reports"}},
          {{"why"}}};
}

class LineReader {
 public:
  LineReader(tables::Table& table, const Draft& draft)
      : table_(table), draft_(draft), stations_(draft.stations), lines_(stations_.size()) {
    for (const Station& station : stations_) railway_.sites.push_back({.station = station});
  }

  Railway Run() {
    while (table_.Next()) {
      const std::string kind = tables::Fold(table_[kKind]);
      if (kind == "section") {
        ReadSection();
      } else if (kind == "station" || !table_.Has(kKind)) {
        ReadStation();
      } else {
        table_.RefuseCell(kKind, R"(is neither "station" nor "section")");
      }
    }
    if (open_) table_.origin().Refuse(open_line_, "a section needs a station below it");
    CheckStations();
    return std::move(railway_);
  }

 private:
  void Read(Column column, std::int64_t least, std::int64_t most, Figure& figure) const {
    const std::optional<std::int64_t> value = table_.Integer(column, least, most);
    if (!value) return;
    if (figure.given && figure.value != *value) {
      table_.RefuseCell(
          column, fmt::format("differs from the {} that this station has above", figure.value));
    }
    figure = {*value, true};
  }

  void ReadCapacity(Capacity& capacity) const {
    Read(kTracks, 1, rail::kMaxTracksPerSegment, capacity.tracks);
    Read(kMeeting, 0, translation::kMaxSafetyTime, capacity.meeting);
    Read(kFollowing, 0, translation::kMaxSafetyTime, capacity.following);
  }

  void ReadSection() {
    if (!last_ || open_) table_.Refuse("a section needs a station above it");
    Section& section = open_.emplace();
    open_line_ = table_.line();
    ReadCapacity(section.capacity);
    if (!table_[kReports].empty()) table_.RefuseCell(kReports, "belongs in a station's row");
    Read(kBlocks, 1, kMostBlocks, section.blocks);
    Read(kMetres, 1, kMostMetres, section.metres);
    Read(kRun, 1, kLongestRun, section.run);
  }

  void ReadStation() {
    const StationIndex station = Identify();
    if (lines_[station] == 0) lines_[station] = table_.line();
    ReadCapacity(railway_.sites[station].capacity);
    if (!table_[kReports].empty()) {
      const auto* const word = std::ranges::find(kReportsWords, tables::Fold(table_[kReports]));
      if (word == kReportsWords.begin() || word == kReportsWords.end())
        table_.RefuseCell(kReports, R"(is not "none", "arrivals", "departures" or "both")");
      railway_.sites[station].reports =
          static_cast<rail::ReportedMoves>(word - kReportsWords.begin());
    }
    for (const Column column : {kBlocks, kMetres, kRun}) {
      if (!table_[column].empty()) table_.RefuseCell(column, "belongs in a section's row");
    }
    // A bare list of stations is one line.
    if (last_ && !table_.Has(kKind)) open_.emplace();
    if (last_ && open_) Join(*last_, station, *std::exchange(open_, std::nullopt));
    last_ = station;
  }

  void Join(StationIndex from, StationIndex to, Section section) {
    if (from == to) table_.Refuse(Quote(Label(stations_[to])) + " follows itself");
    if (!joined_.insert(PairOf(from, to)).second) {
      table_.Refuse(fmt::format("a section joins {} and {} already; give that one more tracks",
                                Quote(Label(stations_[from])), Quote(Label(stations_[to]))));
    }
    section.from = from;
    section.to = to;
    railway_.sections.push_back(section);
    if (railway_.sections.size() > kMaxStations) {
      table_.Refuse(
          fmt::format("there are more than {} sections, which is the limit", kMaxStations));
    }
  }

  // A spreadsheet may have taken the id for a number, so the name will do where the id is unknown.
  StationIndex Identify() {
    const std::string_view id = table_[kId];
    const std::string_view name = table_[kName];
    if (id.empty() && name.empty()) table_.Refuse("a station needs an id or a name");
    const auto by_id = std::ranges::find(stations_, id, &Station::id);
    const std::vector<StationIndex> named =
        name.empty() ? std::vector<StationIndex>() : StationsCalled(stations_, name);
    if (by_id != stations_.end()) {
      const auto index = static_cast<StationIndex>(by_id - stations_.begin());
      if (named.size() == 1 && named[0] != index && name != by_id->name) {
        table_.Refuse(fmt::format("id {} is that of {}, but {} has the id {}", Quote(id),
                                  Quote(Label(*by_id)), Quote(name),
                                  Quote(stations_[named[0]].id)));
      }
      if (!name.empty()) railway_.sites[index].station.name = CheckedName();
      return index;
    }
    if (named.size() > 1) table_.RefuseCell(kName, "is that of several stations; give the id");
    // Two loops may have one name.
    if (!named.empty() && (id.empty() || named[0] < std::ssize(draft_.stations))) return named[0];
    return AddStation({.id = std::string(id.empty() ? name : id), .name = CheckedName()});
  }

  std::string CheckedName() const {
    try {
      text::CheckName("name", table_[kName]);
    } catch (const InputError& error) {
      table_.Refuse(error.what());
    }
    return std::string(table_[kName]);
  }

  StationIndex AddStation(const Station& station) {
    try {
      text::CheckId("id", station.id);
    } catch (const InputError& error) {
      table_.Refuse(error.what());
    }
    if (stations_.size() >= kMaxStations) {
      table_.Refuse(
          fmt::format("there are more than {} stations, which is the limit", kMaxStations));
    }
    stations_.push_back(station);
    railway_.sites.push_back({.station = station});
    lines_.push_back(0);
    return static_cast<StationIndex>(stations_.size()) - 1;
  }

  void CheckStations() const {
    std::vector<std::string_view> others;
    for (size_t i = draft_.stations.size(); i < stations_.size(); ++i) {
      others.emplace_back(Label(stations_[i]));
    }
    if (const auto missing = std::ranges::find(lines_, 0); missing != lines_.end()) {
      const Station& station = stations_[missing - lines_.begin()];
      throw InputError(fmt::format(
          "{}: trains call at {} (id {}), which is not listed; add it, or keep to a part of the "
          "line with --from and --to{}",
          table_.origin().Name(), Quote(Label(station)), Quote(station.id),
          text::DidYouMean(Label(station), others)));
    }
    std::vector<bool> joined(stations_.size());
    for (const auto& [one, other] : joined_) joined[one] = joined[other] = true;
    for (size_t i = 0; i < joined.size(); ++i) {
      if (joined[i]) continue;
      table_.origin().Refuse(lines_[i], "no section leads to " + Quote(Label(stations_[i])));
    }
  }

  tables::Table& table_;
  const Draft& draft_;
  std::vector<Station> stations_;    // As the railway's sites, but with the draft's names.
  std::vector<std::int64_t> lines_;  // By station: where it is first listed, or zero.
  Railway railway_;
  std::set<Pair> joined_;
  std::optional<StationIndex> last_;
  std::optional<Section> open_;  // It waits for the station below it.
  std::int64_t open_line_ = 0;
};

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

Railway ReadLineFile(const std::string& path, const std::string& code_page, const Draft& draft,
                     std::vector<std::string>& notes) {
  tables::Reading reading = {.code_page = code_page};
  tables::Table table = tables::OpenTable(path, Columns(), reading);
  Railway railway = LineReader(table, draft).Run();
  notes.insert(notes.end(), reading.notes.begin(), reading.notes.end());
  if (const auto others = table.OtherHeadings(); !others.empty()) {
    notes.push_back(fmt::format("These columns of {} are not used: {}.", table.origin().Name(),
                                text::QuoteAll(others)));
  }
  return railway;
}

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
