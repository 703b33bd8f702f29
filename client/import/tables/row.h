#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

// Tables as people save or type them. Faults throw rail::InputError with the file and the line.
namespace meetpass::tables {

// Of a file that is read a row at a time, as those of a feed are.
inline constexpr std::uint64_t kMaxUnpackedBytes = std::uint64_t{8} << 30;
inline constexpr std::int64_t kMaxLines = 100'000'000;
inline constexpr size_t kMaxRowBytes = size_t{1} << 20;
inline constexpr size_t kMaxColumns = 16'384;

inline constexpr size_t kMaxArchiveFiles = 10'000;
// A file above that size may have shrunk that many times in a zip. Real tables shrink by 5 to 30.
inline constexpr std::uint64_t kLargeFileBytes = std::uint64_t{64} << 20;
inline constexpr std::uint64_t kMaxCompression = 200;

// Of a spreadsheet, which is held whole: its text or XML, and the cells of all its sheets.
inline constexpr size_t kMaxSheetBytes = size_t{256} << 20;
inline constexpr size_t kMaxSheetCells = 5'000'000;

// Fills the buffer with a file's next bytes and says how many: fewer than fit only at the end.
using NextBytes = std::function<size_t(std::span<char> buffer)>;

// The bytes must outlast the result.
inline NextBytes BytesOf(std::string_view bytes) {
  return [bytes](std::span<char> buffer) mutable {
    const size_t count = bytes.copy(buffer.data(), buffer.size());
    bytes.remove_prefix(count);
    return count;
  };
}

// A row with something in it. Its cells have been through CleanCell.
struct Row {
  std::int64_t line = 0;  // From 1, as an editor or a spreadsheet shows it.
  std::vector<std::string> cells;

  // Empty past the last cell.
  std::string_view operator[](size_t column) const {
    return column < cells.size() ? std::string_view{cells[column]} : std::string_view();
  }
};

// Where rows come from.
struct Origin {
  std::string file;
  std::string sheet;  // Empty for a text file.

  // `day.csv`, or `day.xlsx, sheet "Down"`.
  std::string Name() const;
  // `day.csv: line 7`, or `day.xlsx, sheet "Down": row 7`.
  std::string Place(std::int64_t line) const;
  // The same with `, column C`. Columns count from 0.
  std::string Place(std::int64_t line, size_t column) const;

  // Throws "day.csv: line 7: <cause>".
  [[noreturn]] void Refuse(std::int64_t line, std::string_view cause) const;
};

// Gives the next row, which lasts until the next call, or null after the last.
using NextRow = std::function<const Row*()>;

// How much sense a row makes to its reader. A text file is split at the delimiter under which its
// first rows make the most.
using RowScore = std::function<int(const Row&)>;

// What a reader is told of text files, and what it has to say of them.
struct Reading {
  std::string code_page;  // Of text that is not Unicode, from --encoding. Windows-1252 if empty.
  std::vector<std::string> notes;  // For people, each as a sentence.
};

}  // namespace meetpass::tables
