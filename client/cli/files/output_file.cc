#include "client/cli/files/output_file.h"

#include <fcntl.h>
#include <fmt/format.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <cstdio>
#include <memory>
#include <system_error>
#include <tuple>
#include <utility>

#include "solver/rail/input_error.h"

namespace meetpass::client {
namespace {

namespace fs = std::filesystem;

std::error_code LastError() { return {errno, std::generic_category()}; }

using File = std::unique_ptr<std::FILE, decltype(&std::fclose)>;

File Open(const fs::path& path, const char* mode) {
  return {std::fopen(path.c_str(), mode), std::fclose};
}

File OpenDraft(const fs::path& draft) {
  unlink(draft.c_str());  // A killed process with the same number may have left one.
  return Open(draft, "wbxe");
}

// Absolute and with links followed, whether or not the file exists.
fs::path Resolve(const fs::path& path, std::error_code& error) {
  const fs::path absolute = fs::absolute(path, error);
  return error ? absolute : fs::weakly_canonical(absolute, error);
}

bool WouldReplace(const fs::path& output, const fs::path& input) {
  std::error_code error;
  if (fs::exists(output, error)) {
    return fs::is_regular_file(output, error) && fs::equivalent(output, input, error);
  }
  const fs::path target = Resolve(output, error);
  return !error && target == Resolve(input, error);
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
  target_ = Resolve(path_, error);
  refuse_if(error);
  if (!OpenDraft(Draft())) refuse_if(LastError());
  unlink(Draft().c_str());
}

void OutputFile::Write(std::string_view bytes) const {
  Write([&](const Sink& sink) { sink(bytes); }, /*durably=*/false);
}

void OutputFile::WriteDurably(const std::function<void(const Sink&)>& produce) const {
  Write(produce, /*durably=*/true);
}

void OutputFile::Write(const std::function<void(const Sink&)>& produce, bool durably) const {
  const auto require = [&](bool done) {
    if (!done) throw std::system_error(LastError(), "cannot write " + path_);
  };
  try {
    File file = is_replaceable() ? OpenDraft(Draft()) : Open(path_, "wbe");
    require(file != nullptr);
    // As far as it is allowed: a file that root edits must stay readable by its service.
    if (struct stat old{}; stat(target_.c_str(), &old) == 0) {
      std::ignore = chown(Draft().c_str(), old.st_uid, old.st_gid);
    }
    std::error_code absent;
    if (const fs::file_status old = fs::status(target_, absent); !absent) {
      fs::permissions(Draft(), old.permissions(), absent);
    }
    produce([&](std::string_view bytes) {
      require(std::fwrite(bytes.data(), 1, bytes.size(), file.get()) == bytes.size());
    });
    if (durably && is_replaceable()) {
      require(std::fflush(file.get()) == 0 && fsync(fileno(file.get())) == 0);
    }
    require(std::fclose(file.release()) == 0);
    if (is_replaceable()) require(std::rename(Draft().c_str(), target_.c_str()) == 0);
  } catch (...) {
    if (is_replaceable()) unlink(Draft().c_str());
    throw;
  }
  if (!durably || !is_replaceable()) return;
  if (const File folder = Open(target_.parent_path(), "re")) fsync(fileno(folder.get()));
}

fs::path OutputFile::Draft() const {
  return target_.parent_path() / fmt::format(".meetpass-{}.tmp", getpid());
}

bool IsStandardOutput(const std::optional<std::string>& output) {
  return !output || output == "-" || output == "/dev/stdout";
}

void CheckNotOverwritten(std::string_view option, const std::optional<std::string>& output,
                         const std::optional<std::string>& input, std::string_view name) {
  if (!output || !input) return;
  const bool is_piped = input == "-";
  if (!WouldReplace(*output, is_piped ? "/dev/stdin" : *input)) return;
  throw rail::InputError(name.empty() ? fmt::format("{} would overwrite the input {}", option,
                                                    is_piped ? *output : *input)
                                      : fmt::format("{} would overwrite {}", option, name));
}

FileLock::FileLock(const std::string& path, bool create) {
  while (true) {
    descriptor_ = open(path.c_str(), O_RDONLY | O_CLOEXEC | (create ? O_CREAT : 0), 0644);
    struct stat locked {};
    if (descriptor_ < 0 || flock(descriptor_, LOCK_EX) != 0 || fstat(descriptor_, &locked) != 0) {
      const std::string cause = std::generic_category().message(errno);
      if (descriptor_ >= 0) close(descriptor_);
      throw rail::InputError(fmt::format("cannot open {}: {}", path, cause));
    }
    // Whoever had the turn before may have replaced the file.
    struct stat current {};
    if (stat(path.c_str(), &current) == 0 && current.st_ino == locked.st_ino) return;
    close(descriptor_);
  }
}

FileLock::~FileLock() { close(descriptor_); }

}  // namespace meetpass::client
