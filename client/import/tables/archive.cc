#include "client/import/tables/archive.h"

#include <fmt/format.h>
#include <zip.h>

#include <algorithm>
#include <cerrno>
#include <filesystem>
#include <fstream>
#include <memory>
#include <system_error>

#include "client/import/tables/row.h"
#include "solver/rail/input_error.h"

namespace meetpass::tables {
namespace {

namespace fs = std::filesystem;

constexpr int kFolderDepth = 2;

[[noreturn]] void Refuse(std::string_view name, std::string_view cause) {
  throw rail::InputError(fmt::format("cannot read {}: {}", name, cause));
}

bool IsHidden(const fs::path& name) {
  return std::any_of(name.begin(), name.end(), [](const fs::path& part) {
    return part == "__MACOSX" || (part.native().starts_with('.') && part != "." && part != "..");
  });
}

void CheckCount(std::string_view name, size_t files) {
  if (files > kMaxArchiveFiles) {
    Refuse(name, fmt::format("it holds more than the limit of {} files", kMaxArchiveFiles));
  }
}

void CheckSize(std::string_view name, std::uint64_t size) {
  if (size > kMaxUnpackedBytes) {
    Refuse(name, fmt::format("it holds {} MiB; the limit is {} GiB", size >> 20,
                             kMaxUnpackedBytes >> 30));
  }
}

NextBytes OpenPlainFile(const std::string& path, std::uint64_t size) {
  CheckSize(path, size);
  const auto file = std::make_shared<std::ifstream>(path, std::ios::binary);
  if (!*file) Refuse(path, std::generic_category().message(errno));
  return [file, path](std::span<char> buffer) {
    file->read(buffer.data(), std::ssize(buffer));
    if (file->bad()) Refuse(path, std::generic_category().message(errno));
    return static_cast<size_t>(file->gcount());
  };
}

Archive ListFolder(const std::string& folder) {
  Archive files;
  size_t seen = 0;
  fs::recursive_directory_iterator entry(folder, fs::directory_options::skip_permission_denied);
  for (; entry != fs::end(entry); ++entry) {
    CheckCount(folder, ++seen);
    const bool hidden = IsHidden(entry->path().filename());
    if (hidden || entry.depth() == kFolderDepth) entry.disable_recursion_pending();
    if (hidden || !entry->is_regular_file()) continue;
    const std::string path = entry->path();
    const std::uint64_t size = entry->file_size();
    files.push_back({.name = entry->path().lexically_relative(folder),
                     .shown_name = path,
                     .size = size,
                     .open = [path, size] { return OpenPlainFile(path, size); }});
  }
  std::ranges::sort(files, {}, &ArchivedFile::name);
  return files;
}

NextBytes Unpack(const std::shared_ptr<zip_t>& zip, const zip_stat_t& stat,
                 const std::string& name) {
  CheckSize(name, stat.size);
  if (stat.size > kLargeFileBytes && stat.size / kMaxCompression > stat.comp_size) {
    Refuse(name,
           fmt::format("it unpacks to {} MiB, more than the limit of {} times its packed size",
                       stat.size >> 20, kMaxCompression));
  }
  if (stat.encryption_method != ZIP_EM_NONE) Refuse(name, "it needs a password; unpack it first");
  zip_file_t* const opened = zip_fopen_index(zip.get(), stat.index, 0);
  if (opened == nullptr) Refuse(name, fmt::format("{}; unpack it first", zip_strerror(zip.get())));
  // The deleter keeps the zip open for as long as the file is.
  const std::shared_ptr<zip_file_t> file(opened, [zip](zip_file_t* done) { zip_fclose(done); });
  return [file, name, left = stat.size](std::span<char> buffer) mutable {
    size_t filled = 0;
    while (filled < buffer.size()) {
      const zip_int64_t count = zip_fread(file.get(), &buffer[filled], buffer.size() - filled);
      if (count == 0) break;
      if (count < 0) {
        Refuse(name, fmt::format("the zip is damaged ({})", zip_file_strerror(file.get())));
      }
      filled += count;
    }
    if (filled > left) Refuse(name, "the zip is damaged (the file is larger than it declares)");
    left -= filled;
    return filled;
  };
}

// `make_source` takes a zip_error_t*.
Archive ListZip(const std::string& name, const auto& make_source) {
  zip_error_t error;
  zip_error_init(&error);
  const std::unique_ptr<zip_error_t, void (*)(zip_error_t*)> cleanup(&error, zip_error_fini);
  zip_source_t* const source = make_source(&error);
  zip_t* const opened =
      source == nullptr ? nullptr : zip_open_from_source(source, ZIP_RDONLY, &error);
  if (opened == nullptr) {
    zip_source_free(source);
    Refuse(name, zip_error_code_zip(&error) == ZIP_ER_NOZIP
                     ? "it is not a zip file, or only the start of one"
                     : zip_error_strerror(&error));
  }
  const std::shared_ptr<zip_t> zip(opened, zip_discard);
  const zip_int64_t count = zip_get_num_entries(opened, 0);
  CheckCount(name, count);
  Archive files;
  for (zip_int64_t index = 0; index < count; ++index) {
    zip_stat_t stat;
    if (zip_stat_index(opened, index, 0, &stat) != 0) Refuse(name, zip_strerror(opened));
    std::string inner = stat.name;
    std::ranges::replace(inner, '\\', '/');
    if (inner.ends_with('/') || IsHidden(inner)) continue;
    const std::string shown = fmt::format("{}/{}", name, inner);
    files.push_back(
        {.name = inner, .shown_name = shown, .size = stat.size, .open = [zip, stat, shown] {
           return Unpack(zip, stat, shown);
         }});
  }
  return files;
}

}  // namespace

Archive OpenArchive(const std::string& path) {
  try {
    if (fs::is_directory(path)) return ListFolder(path);
    if (!fs::exists(path)) Refuse(path, std::generic_category().message(ENOENT));
    if (!fs::is_regular_file(path)) Refuse(path, "it is neither a zip file nor a folder");
  } catch (const fs::filesystem_error& error) {
    Refuse(path, error.code().message());
  }
  return ListZip(
      path, [&](zip_error_t* error) { return zip_source_file_create(path.c_str(), 0, -1, error); });
}

bool IsZip(std::string_view bytes) { return bytes.starts_with("PK\x03\x04"); }

Archive OpenZip(const std::string& name, std::string_view bytes) {
  return ListZip(name, [&](zip_error_t* error) {
    return zip_source_buffer_create(bytes.data(), bytes.size(), 0, error);
  });
}

}  // namespace meetpass::tables
