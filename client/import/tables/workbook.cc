#include "client/import/tables/workbook.h"

#include <absl/strings/ascii.h>
#include <absl/strings/match.h>
#include <absl/strings/str_replace.h>
#include <absl/time/civil_time.h>
#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <filesystem>
#include <map>
#include <optional>
#include <utility>

#include "client/import/tables/cell.h"
#include "client/import/tables/row.h"
#include "client/import/tables/xml.h"
#include "solver/rail/clock_time.h"
#include "solver/rail/input_error.h"

namespace meetpass::tables {
namespace {

using rail::InputError;

// A spreadsheet counts days. Up to the first of these they are hours past midnight, and no date.
constexpr double kMostDaysOfATime = 41;
constexpr double kMostDaysOfADate = 3e6;
constexpr size_t kMostPadding = 32;

// The code for positive numbers, in lower case, without literal text, colours and locales.
std::string Symbols(std::string_view code) {
  std::string symbols;
  for (size_t i = 0; i < code.size() && code[i] != ';'; ++i) {
    if (code[i] == '\\' || code[i] == '_' || code[i] == '*') {
      ++i;
    } else if (code[i] == '"' || code[i] == '[') {
      const size_t end = std::min(code.find(code[i] == '"' ? '"' : ']', i + 1), code.size());
      // [h], [mm] and [ss] are elapsed times.
      if (code[i] == '[' && code.find_first_not_of("hHmMsS", i + 1) == end) symbols += 'h';
      i = end;
    } else {
      symbols += absl::ascii_tolower(code[i]);
    }
  }
  return symbols;
}

constexpr size_t kMaxSheets = 1000;

std::optional<std::uint32_t> ParseIndex(std::string_view text) {
  std::uint32_t index = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), index);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return index;
}

// 0 from "A7", and 26 from "AA7". At least kMaxColumns if it is out of range.
size_t ColumnOf(std::string_view reference) {
  size_t number = 0;
  for (const char letter : reference) {
    if (!absl::ascii_isupper(letter) || number > kMaxColumns) break;
    number = number * 26 + (letter - 'A' + 1);
  }
  return number - 1;
}

// Gathers the runs of one string, without the pronunciation that Japanese text may carry.
class RichText {
 public:
  void Open(std::string_view name) { phonetic_ = phonetic_ || name == "rPh"; }
  void Close(std::string_view name, const std::string& text) {
    if (name == "rPh") phonetic_ = false;
    if (name == "t" && !phonetic_) text_ += text;
  }
  std::string Take() {
    return absl::StrReplaceAll(
        std::exchange(text_, {}),
        {{"_x000D_", " "}, {"_x000A_", " "}, {"_x0009_", " "}, {"_x005F_", "_"}});
  }

 private:
  std::string text_;
  bool phonetic_ = false;
};

class WorkbookReader {
 public:
  WorkbookReader(const std::string& file, const Archive& archive)
      : file_(file), archive_(archive) {}

  std::vector<Sheet> Read() {
    if (Find("xl/workbook.xml") == nullptr) {
      throw InputError(file_ + " is a zip file but no .xlsx workbook; save it as .xlsx or CSV");
    }
    const std::map<std::string, std::string> parts = ReadRelationships();
    std::vector<std::pair<Sheet, std::string>> listed;
    const auto open = [&](const XmlTag& tag) {
      if (tag.name == "workbookPr" && (tag["date1904"] == "1" || tag["date1904"] == "true")) {
        counts_from_1904_ = true;
      }
      const auto part = parts.find(std::string(tag["id"]));
      if (tag.name != "sheet" || part == parts.end()) return;
      if (listed.size() == kMaxSheets) RefuseOver(kMaxSheets, "sheets");
      const std::string name(tag["name"].empty() ? "?" : tag["name"]);
      listed.emplace_back(Sheet{.origin = {file_, name}, .hidden = tag["state"].ends_with("idden")},
                          part->second);
    };
    ReadPart("xl/workbook.xml", {.open = open});
    if (listed.empty()) throw InputError(file_ + " has no sheets");
    std::vector<Sheet> sheets;
    for (auto& [sheet, part] : listed) {
      ReadCells(part, sheet);
      sheets.push_back(std::move(sheet));
    }
    return sheets;
  }

 private:
  struct Cell {
    size_t column = -1;
    std::string type;
    size_t style = 0;
    std::string value;
    bool formula = false;
  };

  [[noreturn]] void RefuseOver(size_t most, std::string_view what) const {
    throw InputError(fmt::format("{} has more than the limit of {} {}", file_, most, what));
  }

  void Spend(size_t bytes) {
    if (bytes > kMaxSheetBytes - bytes_) RefuseOver(kMaxSheetBytes >> 20, "MiB when unpacked");
    bytes_ += bytes;
  }

  const ArchivedFile* Find(const std::string& name) const {
    const auto found = std::ranges::find_if(archive_, [&](const ArchivedFile& part) {
      return absl::EqualsIgnoreCase(part.name, name);
    });
    return found == archive_.end() ? nullptr : &*found;
  }

  void ReadPart(const std::string& name, const XmlVisitor& visitor) {
    const ArchivedFile* const part = Find(name);
    if (part == nullptr) throw InputError(fmt::format("{} is damaged: it lacks {}", file_, name));
    Spend(part->size);
    ReadXml(*part, visitor);
  }

  // Reads the strings and the styles, and returns the sheets' parts by their ids.
  std::map<std::string, std::string> ReadRelationships() {
    std::map<std::string, std::string> sheets;
    std::string strings;
    std::string styles;
    const auto open = [&](const XmlTag& tag) {
      const std::string part =
          (std::filesystem::path("/xl") / tag["Target"]).lexically_normal().relative_path();
      if (tag["Type"].ends_with("/sharedStrings")) strings = part;
      if (tag["Type"].ends_with("/styles")) styles = part;
      if (tag["Type"].ends_with("/worksheet")) sheets.emplace(tag["Id"], part);
      if (sheets.size() > kMaxSheets) RefuseOver(kMaxSheets, "sheets");
    };
    ReadPart("xl/_rels/workbook.xml.rels", {.open = open});
    if (Find(strings) != nullptr) ReadStrings(strings);
    if (!styles.empty()) ReadStyles(styles);
    return sheets;
  }

  void ReadStrings(const std::string& part) {
    RichText rich;
    const auto close = [&](std::string_view name, const std::string& text) {
      rich.Close(name, text);
      if (name == "si") strings_.push_back(rich.Take());
      if (strings_.size() > kMaxSheetCells) RefuseOver(kMaxSheetCells, "cells");
    };
    ReadPart(part, {[&](const XmlTag& tag) { rich.Open(tag.name); }, close});
  }

  void ReadStyles(const std::string& part) {
    std::map<std::uint32_t, NumberFormat> custom;
    bool of_cells = false;
    const auto open = [&](const XmlTag& tag) {
      const std::uint32_t id = ParseIndex(tag["numFmtId"]).value_or(0);
      if (tag.name == "numFmt") custom.emplace(id, NumberFormat(tag["formatCode"]));
      if (tag.name == "cellXfs") of_cells = true;
      if (tag.name != "xf" || !of_cells) return;
      if (formats_.size() > kMaxSheetCells) RefuseOver(kMaxSheetCells, "cells");
      formats_.push_back(custom.contains(id) ? custom[id]
                                             : NumberFormat::BuiltIn(static_cast<int>(id)));
    };
    const auto close = [&](std::string_view name, const std::string& /*text*/) {
      if (name == "cellXfs") of_cells = false;
    };
    ReadPart(part, {open, close});
  }

  void ReadCells(const std::string& part, Sheet& sheet) {
    Row row;
    Cell cell;
    RichText rich;
    const auto open = [&](const XmlTag& tag) {
      rich.Open(tag.name);
      if (tag.name == "row") {
        row = {.line = ParseIndex(tag["r"]).value_or(row.line + 1)};
        cell = {};
      } else if (tag.name == "c") {
        cell = {.column = tag["r"].empty() ? cell.column + 1 : ColumnOf(tag["r"]),
                .type = std::string(tag["t"]),
                .style = ParseIndex(tag["s"]).value_or(0)};
      }
    };
    const auto close = [&](std::string_view name, const std::string& text) {
      rich.Close(name, text);
      if (name == "v") cell.value = text;
      if (name == "is") cell.value = rich.Take();
      if (name == "f") cell.formula = true;
      if (name == "c") Put(Text(cell), cell.column, row);
      if (name == "row" && !row.cells.empty()) {
        sheet.rows.push_back({row.line, std::exchange(row.cells, {})});
      }
    };
    ReadPart(part, {open, close});
  }

  std::string Text(const Cell& cell) {
    // Programs that write workbooks without calculating them leave the result out.
    if (cell.value.empty()) return cell.formula && cell.type != "str" ? "#UNCALCULATED!" : "";
    if (cell.type == "s") {
      const size_t index = ParseIndex(cell.value).value_or(strings_.size());
      if (index >= strings_.size()) throw InputError(file_ + " is damaged: a text is missing");
      Spend(strings_[index].size());
      return strings_[index];
    }
    if (cell.type == "b") return cell.value == "0" ? "FALSE" : "TRUE";
    const std::optional<double> number = ParseNumber(cell.value);
    if (!number || (!cell.type.empty() && cell.type != "n")) return cell.value;
    return (cell.style < formats_.size() ? formats_[cell.style] : NumberFormat())
        .Show(*number, counts_from_1904_);
  }

  void Put(std::string text, size_t column, Row& row) {
    CleanCell(text);
    if (text.empty()) return;
    if (column >= kMaxColumns) RefuseOver(kMaxColumns, "columns");
    if (column >= row.cells.size()) {
      cells_ += column + 1 - row.cells.size();
      if (cells_ > kMaxSheetCells) RefuseOver(kMaxSheetCells, "cells");
      row.cells.resize(column + 1);
    }
    row.cells[column] = std::move(text);
  }

  const std::string& file_;
  const Archive& archive_;
  std::vector<std::string> strings_;
  std::vector<NumberFormat> formats_;  // By a cell's style.
  bool counts_from_1904_ = false;
  size_t bytes_ = 0;
  size_t cells_ = 0;
};

}  // namespace

NumberFormat::NumberFormat(std::string_view code) {
  const std::string symbols = Symbols(code);
  if (symbols.find("general") != std::string::npos) return;
  time_ = symbols.find_first_of("hs") != std::string::npos;
  date_ = !time_ && symbols.find_first_of("dmy") != std::string::npos;
  if (symbols.find_first_not_of("0#. ") != std::string::npos) return;
  const auto point = std::ranges::find(symbols, '.');
  whole_digits_ = std::min<size_t>(std::count(symbols.begin(), point, '0'), kMostPadding);
  decimals_ = std::min<size_t>(std::count(point, symbols.end(), '0'), kMostPadding);
}

NumberFormat NumberFormat::BuiltIn(int id) {
  const auto within = [id](int first, int last) { return id >= first && id <= last; };
  if (id == 2) return NumberFormat("0.00");
  if (within(18, 22) || within(32, 35) || within(45, 47)) return NumberFormat("h:mm");
  if (within(14, 17) || within(27, 36) || within(50, 58)) return NumberFormat("yyyy-mm-dd");
  return {};
}

std::string NumberFormat::Show(double number, bool counts_from_1904) const {
  if ((time_ || date_) && number >= 0 && number < kMostDaysOfADate) {
    const rail::Seconds seconds = std::llround(number * rail::kDay);
    if (time_ && number < kMostDaysOfATime) return rail::FormatClockTime(seconds);
    const absl::CivilDay zero =
        counts_from_1904 ? absl::CivilDay(1904, 1, 1) : absl::CivilDay(1899, 12, 30);
    const std::string date = absl::FormatCivilTime(zero + seconds / rail::kDay);
    return time_ || seconds % rail::kDay != 0
               ? date + " " + rail::FormatClockTime(seconds % rail::kDay)
               : date;
  }
  std::string text = fmt::format("{:.15g}", number);
  if (number < 0 || text.find('e') != std::string::npos) return text;
  const size_t whole = std::min(text.find('.'), text.size());
  if (decimals_ > 0 && whole == text.size()) text += '.';
  if (decimals_ > 0) text.resize(std::max(text.size(), whole + 1 + decimals_), '0');
  return std::string(whole_digits_ - std::min(whole_digits_, whole), '0') + text;
}

std::vector<Sheet> ReadWorkbook(const std::string& file, const Archive& archive) {
  return WorkbookReader(file, archive).Read();
}

}  // namespace meetpass::tables
