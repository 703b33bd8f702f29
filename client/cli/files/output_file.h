#pragma once

#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <string_view>

namespace meetpass::client {

// A file that is replaced whole, so that a reader, or a crash, never meets half of it. A device or
// a pipe cannot be replaced, and is written to as it is.
class OutputFile {
 public:
  using Sink = std::function<void(std::string_view)>;

  // Changes nothing yet. Throws rail::InputError if the path cannot be written.
  explicit OutputFile(std::string path);

  // Whether a second Write takes the place of the first.
  bool is_replaceable() const { return !target_.empty(); }

  // Throws std::system_error, and leaves a replaceable file as it was.
  void Write(std::string_view bytes) const;
  // The same for all that `produce` gives its sink, which is then on the disk. What `produce`
  // throws passes through.
  void WriteDurably(const std::function<void(const Sink&)>& produce) const;

 private:
  void Write(const std::function<void(const Sink&)>& produce, bool durably) const;
  std::filesystem::path Draft() const;

  std::string path_;
  std::filesystem::path target_;  // With links followed.
};

// Whether the value of -o means standard output, as it does if it is left out.
bool IsStandardOutput(const std::optional<std::string>& output);

// Throws rail::InputError if writing `output`, the value of `option`, would replace `input`, under
// whatever name and even if that is yet to be written. The input "-" is standard input. The error
// calls the input `name`, or else by its path.
void CheckNotOverwritten(std::string_view option, const std::optional<std::string>& output,
                         const std::optional<std::string>& input, std::string_view name = {});

// Makes programs that read a file and then replace it take turns, so that none undoes another.
class FileLock {
 public:
  // Waits for its turn. Throws rail::InputError if the file cannot be opened.
  FileLock(const std::string& path, bool create);
  FileLock(const FileLock&) = delete;
  FileLock& operator=(const FileLock&) = delete;
  ~FileLock();

 private:
  int descriptor_ = -1;
};

}  // namespace meetpass::client
