#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

namespace CLI {  // NOLINT(readability-identifier-naming): CLI11's.
class App;
}

namespace meetpass::client {

// Declares one command's arguments. It keeps CLI11, which is slow to compile, to one source file.
// Values arrive as text, in variables that must last until the command has run.
class Command {
 public:
  explicit Command(CLI::App& app) : app_(&app) {}

  Command Subcommand(const std::string& name, const std::string& description);
  // Lets the command run with none of its subcommands. Call it after adding them. Where one is
  // named, its action runs first.
  void MakeSubcommandOptional();

  // "meetpass report delay".
  std::string full_name() const;

  void Positional(const std::string& name, std::string& value, const std::string& help);
  void OptionalPositional(const std::string& name, std::optional<std::string>& value,
                          const std::string& help);
  // Any number of values, none included.
  void Positionals(const std::string& name, std::vector<std::string>& values,
                   const std::string& help);
  // `placeholder` stands for the value in the help: "--events FILE".
  void Option(const std::string& name, const std::string& placeholder,
              std::optional<std::string>& value, const std::string& help);
  void RepeatableOption(const std::string& name, const std::string& placeholder,
                        std::vector<std::string>& values, const std::string& help);
  void Flag(const std::string& name, bool& value, const std::string& help);
  void Examples(const std::vector<std::string>& lines);

  // Makes `run` the command's action, and returns the variables that it will be given.
  template <typename Arguments>
  Arguments& Runs(void (*run)(const Arguments&)) {
    const auto arguments = std::make_shared<Arguments>();
    SetAction([run, arguments] { run(*arguments); });
    return *arguments;
  }
  void SetAction(std::function<void()> action);

 private:
  CLI::App* app_;
};

// Owns the commands.
class Program {
 public:
  Program(const std::string& name, const std::string& version, const std::string& description);
  ~Program();

  Command root() { return Command(*app_); }

  // Runs the command that is named, or prints the help or the version. Throws rail::InputError for
  // bad usage, and whatever the command throws.
  void Run(int argc, const char* const* argv);

 private:
  std::unique_ptr<CLI::App> app_;
};

}  // namespace meetpass::client
