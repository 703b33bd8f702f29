#include "client/files/output_file.h"

#include <fmt/format.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <system_error>
#include <tuple>
#include <utility>

#include "solver/rail/input_error.h"

namespace meetpass::client {
namespace {

namespace fs = std::filesystem;

std::error_code LastError() { return {errno, std::generic_category()}; }

std::error_code WriteBytes(const fs::path& path, const char* mode, std::string_view bytes) {
  std::FILE* const file = std::fopen(path.c_str(), mode);
  if (file == nullptr) return LastError();
  std::error_code error;
  if (std::fwrite(bytes.data(), 1, bytes.size(), file) != bytes.size()) error = LastError();
  if (std::fclose(file) != 0 && !error) error = LastError();
  return error;
}

std::error_code WriteDraft(const fs::path& draft, std::string_view bytes) {
  unlink(draft.c_str());  // A killed process with the same number may have left one.
  return WriteBytes(draft, "wbxe", bytes);
}

}  // namespace

OutputFile::OutputFile(std::string path) : path_(std::move(path)) {
  const auto refuse_if = [&](std::error_code error) {
    if (error) throw rail::InputError(fmt::format("cannot write {}: {}", path_, error.message()));
  };
  if (path_.empty()) throw rail::InputError("the name of the output file is empty");
  std::error_code error;
  const fs::file_status status = fs::status(path_, error);
  if (fs::is_directory(status)) refuse_if(std::make_error_code(std::errc::is_a_directory));
  if (fs::exists(status)) {
    if (access(path_.c_str(), W_OK) != 0) refuse_if(LastError());
    if (!fs::is_regular_file(status)) return;
  }
  target_ = fs::weakly_canonical(path_, error);
  refuse_if(error);
  refuse_if(WriteDraft(Draft(), ""));
  unlink(Draft().c_str());
}

void OutputFile::Write(std::string_view bytes) const {
  std::error_code error;
  if (is_replaceable()) {
    error = WriteDraft(Draft(), bytes);
    // As far as it is allowed: a file that root edits must stay readable by its service.
    if (struct stat old{}; stat(target_.c_str(), &old) == 0) {
      std::ignore = chown(Draft().c_str(), old.st_uid, old.st_gid);
    }
    std::error_code absent;
    if (const fs::file_status old = fs::status(target_, absent); !absent) {
      fs::permissions(Draft(), old.permissions(), absent);
    }
    if (!error) fs::rename(Draft(), target_, error);
    if (error) unlink(Draft().c_str());
  } else {
    error = WriteBytes(path_, "wbe", bytes);
  }
  if (error) throw std::system_error(error, "cannot write " + path_);
}

fs::path OutputFile::Draft() const {
  return target_.parent_path() / fmt::format(".meetpass-{}.tmp", getpid());
}

}  // namespace meetpass::client
