#include "client/import/tables/csv.h"

#include <absl/strings/match.h>
#include <csv.h>
#include <fmt/format.h>

#include <algorithm>
#include <memory>
#include <utility>

#include "client/import/tables/cell.h"
#include "client/import/tables/row.h"
#include "proto/text/encoding.h"
#include "proto/text/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::tables {
namespace {

using rail::InputError;

constexpr size_t kBlockBytes = size_t{1} << 16;
constexpr std::string_view kDelimiters = "\t;,|";  // The earlier wins a tie.
constexpr int kLinesSampled = 120;

// Makes rows of lines, with libcsv.
class Splitter {
 public:
  enum class Result { kRow, kOpenQuote, kStrayQuote };

  explicit Splitter(char delimiter) {
    csv_init(&parser_, 0);
    csv_set_delim(&parser_, delimiter);
    csv_set_blk_size(&parser_, kBlockBytes);
  }
  Splitter(const Splitter&) = delete;
  Splitter& operator=(const Splitter&) = delete;
  ~Splitter() { csv_free(&parser_); }

  // Takes a line with its "\n". After kOpenQuote, the row goes on in the next line.
  Result Split(std::string_view line) {
    // A stray quote is text, as in `Bar "Sport"`. But in a row of several lines it shows that a
    // quote was never closed, and has swallowed other rows.
    csv_set_opts(&parser_, CSV_REPALL_NL | (open_ ? CSV_STRICT : 0));
    if (!open_) count_ = 0;
    open_ = true;
    if (csv_parse(&parser_, line.data(), line.size(), OnCell, OnRowEnd, this) != line.size()) {
      return Result::kStrayQuote;
    }
    if (open_) return Result::kOpenQuote;
    row_.cells.resize(count_);
    return Result::kRow;
  }

  Row& row() { return row_; }

 private:
  static void OnCell(void* text, size_t size, void* splitter) {
    Splitter& self = *static_cast<Splitter*>(splitter);
    if (self.count_ > kMaxColumns) return;
    if (self.count_ == self.row_.cells.size()) self.row_.cells.emplace_back();
    CleanCell(self.row_.cells[self.count_++].assign(static_cast<const char*>(text), size));
  }
  static void OnRowEnd(int /*character*/, void* splitter) {
    static_cast<Splitter*>(splitter)->open_ = false;
  }

  csv_parser parser_{};
  Row row_;
  size_t count_ = 0;  // Of the row's cells so far. The rest are kept for their memory.
  bool open_ = false;
};

char ChooseDelimiter(std::string_view text, const RowScore& score) {
  char best = ',';
  std::pair<int, int> most;  // The score, and then the rows that are split at all.
  for (const char delimiter : kDelimiters) {
    Splitter splitter(delimiter);
    std::pair<int, int> sense;
    size_t start = 0;
    for (int lines = 0; lines < kLinesSampled; ++lines) {
      const size_t end = text.find('\n', start) + 1;
      if (end == 0) break;
      const Splitter::Result result = splitter.Split(text.substr(start, end - start));
      start = end;
      if (result == Splitter::Result::kStrayQuote) break;
      if (result != Splitter::Result::kRow || splitter.row().cells.size() < 2) continue;
      sense.first += score(splitter.row());
      ++sense.second;
    }
    if (sense > most) best = delimiter;
    most = std::max(most, sense);
  }
  return best;
}

class CsvReader {
 public:
  CsvReader(const std::string& file, NextBytes next_bytes, const RowScore& score, Reading& reading)
      : origin_{.file = file},
        next_bytes_(std::move(next_bytes)),
        decoder_(reading.code_page),
        reading_(reading) {
    while (text_.size() < 2 * kBlockBytes && !ended_) ReadBlock();
    const std::string_view first = std::string_view{text_}.substr(text_.starts_with('"') ? 1 : 0);
    constexpr size_t kSep = 4;
    const bool declared = absl::StartsWithIgnoreCase({first.data(), first.size()}, "sep=") &&
                          first.size() > kSep && kDelimiters.find(first[kSep]) < kDelimiters.size();
    splitter_ = std::make_unique<Splitter>(declared ? first[kSep] : ChooseDelimiter(text_, score));
    if (declared) NextLine();
  }

  const Row* Next() {
    Row& row = splitter_->row();
    for (std::string_view line = NextLine(); !line.empty(); line = NextLine()) {
      row.line = line_;
      size_t bytes = line.size();
      for (auto result = splitter_->Split(line); result != Splitter::Result::kRow;
           result = splitter_->Split(line)) {
        line = NextLine();
        bytes += line.size();
        if (result == Splitter::Result::kStrayQuote || line.empty() || bytes > kMaxRowBytes) {
          origin_.Refuse(row.line, "a cell opens with a quote that is not closed");
        }
      }
      if (row.cells.size() > kMaxColumns) {
        origin_.Refuse(row.line,
                       fmt::format("the row has more than the limit of {} cells", kMaxColumns));
      }
      if (!std::ranges::all_of(row.cells, &std::string::empty)) return &row;
    }
    return nullptr;
  }

 private:
  // With its "\n", or empty after the last.
  std::string_view NextLine() {
    size_t end = text_.find('\n', start_);
    while (end == std::string::npos && !ended_ && text_.size() - start_ <= kMaxRowBytes) {
      ReadBlock();
      end = text_.find('\n', start_);
    }
    if (start_ == text_.size()) return {};
    if (++line_ > kMaxLines) {
      origin_.Refuse(line_, fmt::format("the file has more than the limit of {} lines", kMaxLines));
    }
    if (end - start_ > kMaxRowBytes) {
      origin_.Refuse(
          line_, fmt::format("the line is longer than the limit of {} MiB", kMaxRowBytes >> 20));
    }
    const std::string_view line = std::string_view{text_}.substr(start_, end + 1 - start_);
    start_ = end + 1;
    return line;
  }

  void ReadBlock() {
    text_.erase(0, std::exchange(start_, 0));
    const size_t count = next_bytes_(block_);
    ended_ = count < block_.size();
    const bool guessed = !decoder_.guessed_word().empty();
    try {
      text_ += decoder_.Decode({block_.data(), count}, ended_);
    } catch (const InputError& error) {
      throw InputError(
          fmt::format("{}: {}, or name its code page with --encoding", origin_.file, error.what()));
    }
    if (ended_ && !text_.empty() && !text_.ends_with('\n')) text_ += '\n';
    if (guessed || decoder_.guessed_word().empty()) return;
    const std::string note = fmt::format("{} is not UTF-8 and was read as Windows-1252, as in {}.",
                                         origin_.file, text::Quote(decoder_.guessed_word()));
    if (std::ranges::count(reading_.notes, note) == 0) reading_.notes.push_back(note);
  }

  Origin origin_;
  NextBytes next_bytes_;
  text::TextDecoder decoder_;
  Reading& reading_;
  std::unique_ptr<Splitter> splitter_;
  std::vector<char> block_ = std::vector<char>(kBlockBytes);
  std::string text_;
  size_t start_ = 0;  // Of the next line in `text_`.
  std::int64_t line_ = 0;
  bool ended_ = false;
};

}  // namespace

NextRow ReadCsv(const std::string& file, NextBytes next_bytes, const RowScore& score,
                Reading& reading) {
  const auto reader = std::make_shared<CsvReader>(file, std::move(next_bytes), score, reading);
  return [reader] { return reader->Next(); };
}

}  // namespace meetpass::tables
