#include "server/options.h"

#include <absl/strings/ascii.h>
#include <absl/strings/str_replace.h>

#include <CLI/CLI.hpp>
#include <sstream>

#include "solver/messages/encoding.h"
#include "solver/messages/settings.h"
#include "solver/messages/words.h"
#include "solver/rail/input_error.h"

namespace meetpass::server {
namespace {

constexpr int kMaxThreads = 1024;

constexpr const char* kExamples = R"(Examples:
  meetpass-server --timetable examples/fse-line-1.json
  meetpass-server --data-dir /var/lib/meetpass --listen 127.0.0.1:50051 --time-limit 5s)";

// CLI11's TOML, from whatever encoding an editor has saved it in. "Data_Dir" is "data-dir".
class ConfigFormat final : public CLI::ConfigTOML {
 public:
  std::vector<CLI::ConfigItem> from_config(std::istream& input) const override {
    std::ostringstream bytes;
    bytes << input.rdbuf();
    try {
      std::istringstream text(absl::StrReplaceAll(messages::DecodeText(bytes.str()),
                                                  {{"=\u00a0", "= "}, {"\u00a0=", " ="}}));
      std::vector<CLI::ConfigItem> settings = CLI::ConfigTOML::from_config(text);
      for (CLI::ConfigItem& item : settings) {
        for (char& letter : item.name) {
          letter = letter == '_' || letter == ' ' ? '-' : absl::ascii_tolower(letter);
        }
      }
      return settings;
    } catch (const rail::InputError& error) {
      throw rail::InputError(std::string("--config: ") + error.what());
    }
  }
};

void AddAccess(CLI::App& app, AccessOptions& access) {
  const auto add = [&](const char* name, std::string& path, const char* help) {
    // An unset variable in a script must not open the server to all.
    const auto is_named = [](const std::string& text) { return text.empty() ? "name a file" : ""; };
    app.add_option(name, path, help)->type_name("FILE")->check(is_named)->group("Access");
  };
  add("--tokens", access.tokens, "Who may call, with their roles; see `meetpass token`");
  add("--tls-cert", access.tls_cert, "Serve TLS with this certificate");
  add("--tls-key", access.tls_key, "Its key");
  add("--client-ca", access.client_ca, "Mutual TLS: clients need a certificate that this issued");
  app.add_flag("--insecure", access.insecure, "Listen beyond loopback even without TLS and tokens")
      ->group("Access");
}

void AddSettings(CLI::App& app, messages::SettingsWords& words) {
  const auto add = [&](const char* name, const char* type, std::optional<std::string>& value,
                       const std::string& help) {
    app.add_option_function<std::string>(
           name, [&value](const std::string& text) { value = text; }, help)
        ->type_name(type)
        ->group("Settings that a new territory starts with");
  };
  add("--objective", "NAME", words.objective, messages::ListObjectives());
  add("--method", "NAME", words.method, messages::ListMethods());
  add("--time-limit", "DURATION", words.time_limit, "The longest that a solve may take (10s)");
  add("--horizon", "DURATION", words.horizon, "Count only delays this far past now (none)");
  add("--max-delay", "DURATION", words.max_delay, "The most that a movement may be delayed (none)");
  add("--commitment-window", "DURATION", words.commitment_window,
      "Keep orders and tracks this far past now as published (none)");
  add("--minimum-gain", "DURATION", words.minimum_gain,
      "Change published orders only to save this much delay (none)");
  add("--buffer", "DURATION", words.buffer,
      "Hold a train up to this much longer for another (none)");
  add("--buffer-allowance", "PERCENT", words.buffer_allowance,
      "The most that buffers may add to the total delay (10%)");
  add("--cancel-threshold", "DURATION", words.cancel_threshold,
      "Propose cancelling a train whose delay would pass this (none)");
  add("--report-grace", "DURATION", words.report_grace,
      "Under the wall clock, how long a report may be overdue (10s)");
}

}  // namespace

std::optional<Options> ParseOptions(int argc, const char* const* argv) {
  Options options;
  std::string listen = "127.0.0.1:50051";
  std::string data_dir;
  std::string clock = "events";
  messages::SettingsWords settings;

  CLI::App app("Holds timetables, takes events over gRPC and streams conflict-free schedules.",
               "meetpass-server");
  app.footer(kExamples);
  app.set_version_flag("--version", "meetpass-server " MEETPASS_VERSION);
  app.set_config("--config", "", "Read options from a TOML file; the command line outranks it")
      ->type_name("FILE");
  app.config_formatter(std::make_shared<ConfigFormat>());
  app.allow_config_extras(CLI::config_extras_mode::error);
  app.add_option("--listen", listen, "Where to listen; port 0 picks one (" + listen + ")")
      ->type_name("HOST:PORT");
  app.add_option("--timetable", options.timetables, "Load a territory's day; may be repeated")
      ->type_name("FILE");
  app.add_flag("--replace", options.replace, "Start those days afresh, even if they have events");
  const CLI::Option* const data_dir_option =
      app.add_option("--data-dir", data_dir, "Keep state in this folder, not just in memory")
          ->type_name("DIR");
  app.add_option("--clock", clock, "events: go by their times; wall: follow real time (events)")
      ->type_name("CLOCK")
      ->check(CLI::IsMember({"events", "wall"}).description(""));
  app.add_option("--threads", options.threads, "Cores for each solve; 0 for all (0)")
      ->type_name("N")
      ->check(CLI::Range(0, kMaxThreads).description(""));
  app.add_option("--log-level", options.log_level, "debug, info, warn or error (info)")
      ->type_name("LEVEL")
      ->check(CLI::IsMember({"debug", "info", "warn", "error"}).description(""));
  AddAccess(app, options.access);
  AddSettings(app, settings);

  try {
    app.parse(argc, argv);
  } catch (const CLI::Success& request) {
    app.exit(request);
    return std::nullopt;
  } catch (const CLI::ConfigError& error) {
    const std::string what = error.what();
    const std::string unknown = "INI was not able to parse ";
    throw rail::InputError(what.starts_with(unknown)
                               ? "--config: \"" + what.substr(unknown.size()) +
                                     "\" is not an option; the keys are the flags in --help"
                               : "--config: " + what);
  } catch (const CLI::ParseError& error) {
    throw rail::InputError(std::string(error.what()) + "; see --help");
  }

  options.listen = ParseAddress(listen);
  options.wall_clock = clock == "wall";
  options.settings = messages::MergeSettings({}, messages::ParseSettings(settings));
  if (data_dir_option->count() > 0) {
    if (data_dir.empty()) throw rail::InputError("--data-dir is empty; name a folder");
    options.data_dir = data_dir;
  }
  return options;
}

}  // namespace meetpass::server
