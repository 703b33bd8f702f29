#include "client/import/sheet/vocabulary.h"

#include <absl/strings/ascii.h>

#include <algorithm>
#include <initializer_list>
#include <set>
#include <string>

#include "client/import/tables/cell.h"

namespace meetpass::importing::sheet {
namespace {

bool IsAmong(std::string_view word, std::initializer_list<std::string_view> words) {
  return std::ranges::find(words, word) != words.end();
}

}  // namespace

const std::vector<tables::Column>& CallColumns() {
  static const std::vector<tables::Column> columns = {
      {{"train",      "train id",     "train number", "train no",  "train nr",
        "train name", "headcode",     "zug",          "zugnummer", "zug nr",
        "treno",      "numero treno", "tren",         "trein",     "numéro de train",
        "n° train",   "tåg",          "tog",          "trip",      "trip_short_name",
        "trip_id",    "service",      "number",       "no",        "nr"},
       true},
      {{"station",    "station name", "stop",           "stop name", "location", "place",
        "bahnhof",    "haltestelle",  "betriebsstelle", "stazione",  "fermata",  "località",
        "gare",       "arrêt",        "estación",       "parada",    "stasjon",  "stations",
        "station id", "station code", "stop id"},
       true},
      {{"arrival", "arrival time", "arr", "arr time", "arrive", "arrives", "ankunft", "an",
        "arrivo", "ora arrivo", "arrivée", "llegada", "aankomst", "ankomst", "scheduled arrival",
        "planned arrival"}},
      {{"departure", "departure time", "dep", "dep time", "depart", "departs", "abfahrt", "ab",
        "partenza", "ora partenza", "salida", "vertrek", "avgång", "avgang", "scheduled departure",
        "planned departure"}},
      {{"time", "pass", "passing time", "zeit", "uhrzeit", "ora", "orario", "heure", "hora"}},
      {{"track", "platform", "track no", "platform no", "platform_code", "plat", "pl", "gleis",
        "binario", "bin", "voie", "vía", "andén", "spoor", "spår", "spor"}},
      {{"sequence", "stop_sequence", "seq"}},
      {{"block", "block_id", "diagram", "umlauf", "turno"}},
      {{"category", "train category", "train type", "gattung", "zuggattung", "categoria"}},
  };
  return columns;
}

bool IsHeading(CallColumn column, std::string_view cell) {
  static const std::vector<std::set<std::string>> folded = [] {
    std::vector<std::set<std::string>> all;
    for (const tables::Column& each : CallColumns()) {
      all.emplace_back();
      for (const std::string_view name : each.names) all.back().insert(tables::Fold(name));
    }
    return all;
  }();
  return !cell.empty() && folded[column].contains(tables::Fold(cell));
}

bool IsFreight(std::string_view cell) {
  return IsAmong(tables::Fold(cell), {"freight", "goods", "cargo", "guterzug", "merci", "fret",
                                      "mercancias", "goederen", "godstag", "godstog"});
}

bool IsDistanceHeading(std::string_view cell) {
  return IsAmong(tables::Fold(cell),
                 {"km", "kms", "miles", "mileage", "distance", "distancekm", "distancemiles"});
}

bool IsRemarkHeading(std::string_view cell) {
  const std::vector<std::string> words = tables::FoldWords(cell);
  return !words.empty() &&
         IsAmong(words.front(), {"note", "notes", "remarks", "days", "runs", "from", "to", "origin",
                                 "destination", "continues", "operator", "von", "nach", "hinweise",
                                 "verkehrstage", "provenienza", "destinazione"});
}

bool HasDigit(std::string_view cell) { return std::ranges::any_of(cell, absl::ascii_isdigit); }

bool IsFormulaError(std::string_view cell) {
  return cell.starts_with('#') &&
         (cell.ends_with('!') || cell.ends_with('?') || cell.ends_with("##") || cell == "#N/A");
}

Mark MarkOf(std::string_view cell) {
  if (cell.find_first_not_of("-._/<>~ ") == std::string_view::npos ||
      IsAmong(cell, {"–", "—", "−", "…", "·", "•", "≀", "⌇", "--:--", "n/a", "N/A"})) {
    return Mark::kAbsent;
  }
  const bool passes =
      IsAmong(cell, {"|", "||", "¦", "│", "┃", "↓", "↑",    "⇓",    "⇑",    "▼",     "▲",
                     "⋮", ":",  "I", "l", "v", "^", "pass", "Pass", "PASS", "passes"});
  return passes ? Mark::kPasses : Mark::kNone;
}

Side SideOf(std::string_view word) {
  if (word.starts_with('(') && word.ends_with(')')) word = word.substr(1, word.size() - 2);
  if (word.ends_with('.') || word.ends_with(':')) word.remove_suffix(1);
  if (word == "a" || IsHeading(kArrival, word)) return Side::kArrives;
  if (IsAmong(word, {"d", "p", "part"}) || IsHeading(kDeparture, word)) return Side::kDeparts;
  return Side::kBoth;
}

StationLabel SplitLabel(std::string_view cell) {
  if (const Side side = SideOf(cell); side != Side::kBoth) return {"", side};
  const size_t space = cell.rfind(' ');
  if (space == std::string_view::npos) return {cell};
  const std::string_view last = cell.substr(space + 1);
  // "Hoi An" and "Calgary AB" are places.
  const Side side = last.size() == 2 && absl::ascii_isupper(last[0]) ? Side::kBoth : SideOf(last);
  if (side == Side::kBoth) return {cell};
  const std::string_view name = cell.substr(0, space);
  return {name.substr(0, name.find_last_not_of(" ,-") + 1), side};
}

}  // namespace meetpass::importing::sheet
