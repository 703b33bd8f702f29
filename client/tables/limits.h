#pragma once

#include <cstddef>
#include <cstdint>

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

}  // namespace meetpass::tables
