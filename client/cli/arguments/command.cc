#include "client/cli/arguments/command.h"

#include <fmt/format.h>

#include <CLI/CLI.hpp>
#include <utility>

#include "client/reports/terminal.h"
#include "proto/text/quoting.h"
#include "solver/rail/input_error.h"

namespace meetpass::client {
namespace {

// Shows "--events FILE", without CLI11's notes on types and counts.
class HelpFormatter : public CLI::Formatter {
 public:
  HelpFormatter() {
    column_width(32);
    label("Positionals", "Arguments");
    label("SUBCOMMAND", "COMMAND");
  }

  std::string make_option_opts(const CLI::Option* option) const override {
    const bool takes_value = option->nonpositional() && option->get_items_expected_max() > 0;
    return takes_value ? " " + option->get_type_name() : "";
  }
};

// The innermost command that the arguments named.
const CLI::App& Chosen(const CLI::App& root) {
  const CLI::App* app = &root;
  while (!app->get_subcommands().empty()) app = app->get_subcommands().front();
  return *app;
}

// "meetpass report delay".
std::string FullName(const CLI::App& app) {
  std::string name = app.get_name();
  for (const CLI::App* outer = app.get_parent(); outer != nullptr; outer = outer->get_parent()) {
    name.insert(0, outer->get_name() + " ");
  }
  return name;
}

// Whether an unknown word stands before the name of the command, or of a command around it.
bool IsBeforeItsCommand(const CLI::App& app) {
  for (const CLI::App* outer = app.get_parent(); outer != nullptr; outer = outer->get_parent()) {
    if (!outer->remaining().empty()) return true;
  }
  return false;
}

// CLI11 has one error for a value too few and for one too many, and its own jargon for each.
std::string Reword(const std::string& complaint) {
  const std::string option = complaint.substr(0, complaint.find(':'));
  if (complaint.find(": At Most ") != std::string::npos) return option + " is given more than once";
  if (complaint.ends_with(" missing")) return option + " needs a value";
  return complaint;
}

// CLI11 complains of what is missing before what is unknown, though a typing error causes both.
std::string Complaint(const CLI::App& root, const CLI::ParseError& error) {
  const CLI::App& app = Chosen(root);
  std::vector<std::string> known;
  for (const CLI::App* command : app.get_subcommands({})) known.push_back(command->get_name());
  const std::vector<std::string> commands = known;
  for (const CLI::Option* option : app.get_options()) {
    for (const std::string& name : option->get_lnames()) known.push_back("--" + name);
  }

  std::string complaint = Reword(error.what());
  if (const std::vector<std::string> unknown = root.remaining(true); !unknown.empty()) {
    const std::string word = unknown.front().substr(0, unknown.front().find('='));
    const std::string suggestion =
        text::DidYouMean(word, std::vector<std::string_view>(known.begin(), known.end()));
    if (IsBeforeItsCommand(app)) {
      complaint =
          word.starts_with('-')
              ? fmt::format("{} must follow the command's name", text::Quote(word))
              : fmt::format("leave out {} before \"{}\"", text::Quote(word), app.get_name());
    } else if (word.starts_with('-')) {
      complaint = fmt::format("unknown option {}{}", text::Quote(word), suggestion);
    } else if (!commands.empty()) {
      complaint =
          fmt::format("unknown command {}{}", text::Quote(word),
                      suggestion.empty() ? fmt::format("; use one of {}", fmt::join(commands, ", "))
                                         : suggestion);
    } else {
      complaint = fmt::format("unexpected argument {} (a name with spaces needs quotes)",
                              text::Quote(unknown.front()));
    }
  } else if (app.get_require_subcommand_min() > 0) {
    complaint = fmt::format("name a command: {}", fmt::join(commands, ", "));
  }
  return fmt::format("{}{} `{} --help`", complaint, complaint.ends_with('?') ? " See" : "; see",
                     FullName(app));
}

}  // namespace

Command Command::Subcommand(const std::string& name, const std::string& description) {
  app_->require_subcommand(1);
  return Command(
      *app_->add_subcommand(name, description)->group("Commands")->require_subcommand(0));
}

void Command::MakeSubcommandOptional() { app_->require_subcommand(0, 1); }

std::string Command::full_name() const { return FullName(*app_); }

void Command::Positional(const std::string& name, std::string& value, const std::string& help) {
  app_->add_option(name, value, help)->required();
}

void Command::OptionalPositional(const std::string& name, std::optional<std::string>& value,
                                 const std::string& help) {
  app_->add_option_function<std::string>(
      name, [&value](const std::string& text) { value = text; }, help);
}

void Command::Positionals(const std::string& name, std::vector<std::string>& values,
                          const std::string& help) {
  app_->add_option(name, values, help);
}

void Command::Option(const std::string& name, const std::string& placeholder,
                     std::optional<std::string>& value, const std::string& help) {
  app_->add_option_function<std::string>(
          name, [&value](const std::string& text) { value = text; }, help)
      ->type_name(placeholder);
}

void Command::RepeatableOption(const std::string& name, const std::string& placeholder,
                               std::vector<std::string>& values, const std::string& help) {
  app_->add_option(name, values, help)->type_name(placeholder)->allow_extra_args(false);
}

void Command::Flag(const std::string& name, bool& value, const std::string& help) {
  app_->add_flag(name, value, help);
}

void Command::Examples(const std::vector<std::string>& lines) {
  app_->footer(fmt::format("Examples:\n  {}", fmt::join(lines, "\n  ")));
}

void Command::SetAction(std::function<void()> action) { app_->final_callback(std::move(action)); }

Program::Program(const std::string& name, const std::string& version,
                 const std::string& description)
    : app_(std::make_unique<CLI::App>(description, name)) {
  app_->formatter(std::make_shared<HelpFormatter>());
  app_->set_help_flag("-h,--help", "Print this help");
  app_->set_version_flag("--version", name + " " + version, "Print the version");
}

Program::~Program() = default;

void Program::Run(int argc, const char* const* argv) {
  try {
    app_->parse(argc, argv);
  } catch (const CLI::CallForHelp&) {
    const CLI::App& app = Chosen(*app_);
    Print(app.help(app.get_parent() == nullptr ? "" : FullName(*app.get_parent())));
  } catch (const CLI::CallForVersion& version) {
    Print(fmt::format("{}\n", version.what()));
  } catch (const CLI::ParseError& error) {
    throw rail::InputError(Complaint(*app_, error));
  }
}

}  // namespace meetpass::client
