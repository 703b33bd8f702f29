#include "server/options.h"

#include <CLI/CLI.hpp>
#include <charconv>

#include "proto/text/quoting.h"
#include "proto/text/settings_words.h"
#include "proto/translation/settings.h"
#include "server/option_sources.h"
#include "solver/rail/input_error.h"

namespace meetpass::server {
namespace {

constexpr int kMaxThreads = 1024;
constexpr int kMaxRetentionDays = 36'500;

constexpr const char* kExamples =
    R"(Each option is also a variable, such as MEETPASS_SERVER_DATA_DIR, and a key in the --config file.
The command line outranks the environment, and that the file.

Examples:
  meetpass-server --timetable examples/fse-line-1.json
  meetpass-server --data-dir /var/lib/meetpass --listen 127.0.0.1:50051 --time-limit 5s)";

// Zero if it is not all digits. CLI11 would take "010" for eight.
int ParseCount(std::string_view text) {
  int count = 0;
  const auto [end, error] = std::from_chars(text.begin(), text.end(), count);
  return error == std::errc() && end == text.end() && !text.starts_with('0') ? count : 0;
}

std::optional<std::chrono::milliseconds> ParseRetention(const std::string& text) {
  if (text == "none") return std::nullopt;
  if (text.ends_with('d')) {
    const int days = ParseCount(text.substr(0, text.size() - 1));
    if (days > 0 && days <= kMaxRetentionDays) return std::chrono::days{days};
  } else if (text.ends_with('h') || text.ends_with('m') || text.ends_with('s')) {
    const std::chrono::seconds time(text::ParseDuration("--retention", text).seconds());
    if (time.count() > 0) return time;
  }
  throw rail::InputError("--retention " + text::Quote(text) +
                         " is not a length of time; write it like 30d or 36h, or none for ever");
}

void AddLimits(CLI::App& app, Limits& limits) {
  const auto add = [&](const std::string& name, int& value, int most, const std::string& help) {
    const auto set = [&value, name, most](const std::string& text) {
      value = ParseCount(text);
      if (value >= 1 && value <= most) return;
      throw rail::InputError(name + " " + text::Quote(text) + " is not a number from 1 to " +
                             std::to_string(most));
    };
    app.add_option_function<std::string>(name, set, help + " (" + std::to_string(value) + ")")
        ->type_name("N")
        ->group("Limits");
  };
  constexpr int kAny = 100'000'000;
  add("--max-message-mib", limits.message_mib, 256, "A timetable's size on the wire");
  add("--max-territories", limits.territories, kAny, "Territories");
  add("--max-events", limits.events, kAny, "Events in one territory's day");
  add("--max-event-rate", limits.event_rate, kAny, "Events a second for one territory");
  add("--max-subscribers", limits.subscribers, kAny, "Subscriptions");
  add("--max-calls", limits.calls, kAny, "Other calls open at once");
  add("--max-what-ifs", limits.what_ifs, kMaxThreads, "What-ifs at once");
  app.add_option_function<std::string>(
         "--retention", [&](const std::string& text) { limits.retention = ParseRetention(text); },
         "Prune a day this long after the next began, or none (90d)")
      ->type_name("DURATION")
      ->group("Limits");
}

void AddMonitoring(CLI::App& app, Options& options) {
  const auto set_metrics = [&](const std::string& text) {
    options.metrics =
        ParseAddress(text.find(':') == std::string::npos ? "127.0.0.1:" + text : text);
  };
  app.add_option_function<std::string>(
         "--metrics", set_metrics,
         "Serve /metrics for Prometheus, on loopback unless a host is named")
      ->type_name("[HOST:]PORT");
  app.add_option_function<std::string>(
         "--log-format", [&](const std::string& text) { options.json_logs = text == "json"; },
         "text or json (text)")
      ->type_name("FORMAT")
      ->check(CLI::IsMember({"text", "json"}).description(""));
}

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

void AddSettings(CLI::App& app, text::SettingsWords& words) {
  for (const text::SettingsFlag& flag : text::SettingsFlags()) {
    const auto set = [&words, word = flag.word](const std::string& text) { words.*word = text; };
    const std::string note = flag.default_value.empty() ? "" : " (" + flag.default_value + ")";
    app.add_option_function<std::string>(flag.name, set, flag.help + note)
        ->type_name(flag.placeholder)
        ->group("Settings that a new territory starts with");
  }
}

}  // namespace

std::optional<Options> ParseOptions(int argc, const char* const* argv) {
  Options options;
  std::string listen = "127.0.0.1:50051";
  std::string data_dir;
  std::string clock = "events";
  text::SettingsWords settings;

  CLI::App app("Holds timetables, takes events over gRPC and streams conflict-free schedules.",
               "meetpass-server");
  app.footer(kExamples);
  app.set_version_flag("--version", "meetpass-server " MEETPASS_VERSION);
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
  app.add_option("--threads", options.threads,
                 "Cores for each solve; 0 shares all among the solves (0)")
      ->type_name("N")
      ->check(CLI::Range(0, kMaxThreads).description(""));
  app.add_option("--log-level", options.log_level, "debug, info, warn or error (info)")
      ->type_name("LEVEL")
      ->check(CLI::IsMember({"debug", "info", "warn", "error"}).description(""));
  AddMonitoring(app, options);
  app.add_option_function<std::string>(
         "--restore", [&](const std::string& path) { options.restore = path; },
         "Put a backup into an empty --data-dir, and exit")
      ->type_name("FILE")
      ->configurable(false);
  AddAccess(app, options.access);
  AddLimits(app, options.limits);
  AddSettings(app, settings);
  options.unknown_variables = AddOptionSources(app);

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
  options.settings = translation::MergeSettings({}, text::ParseSettings(settings));
  if (data_dir_option->count() > 0) {
    if (data_dir.empty()) throw rail::InputError("--data-dir is empty; name a folder");
    options.data_dir = data_dir;
  }
  if (options.restore && !options.data_dir) throw rail::InputError("--restore needs --data-dir");
  return options;
}

}  // namespace meetpass::server
