#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <string_view>
#include <vector>

// Tables as people save or type them. Faults throw rail::InputError with the file and the line.
namespace meetpass::tables {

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
