#include "server/logging.h"

#include <absl/strings/str_replace.h>
#include <google/protobuf/stubs/logging.h>
#include <spdlog/pattern_formatter.h>
#include <spdlog/sinks/stdout_sinks.h>
#include <spdlog/spdlog.h>

#include <memory>

#include "solver/messages/quoting.h"

namespace meetpass::server {
namespace {

bool logs_json = false;

class PrintableMessage final : public spdlog::custom_flag_formatter {
 public:
  void format(const spdlog::details::log_msg& entry, const std::tm& /*time*/,
              spdlog::memory_buf_t& line) override {
    std::string text = messages::Printable({entry.payload.data(), entry.payload.size()});
    // Being printable, it holds nothing else that JSON must escape.
    if (logs_json) absl::StrReplaceAll({{"\\", "\\\\"}, {"\"", "\\\""}}, &text);
    line.append(text.data(), text.data() + text.size());
  }

  std::unique_ptr<custom_flag_formatter> clone() const override {
    return std::make_unique<PrintableMessage>();
  }
};

void LogForProtobuf(google::protobuf::LogLevel /*level*/, const char* /*file*/, int /*line*/,
                    const std::string& message) {
  spdlog::warn("protobuf: {}", message);
}

}  // namespace

void StartLogging(const std::string& level, bool json) {
  logs_json = json;
  auto formatter = std::make_unique<spdlog::pattern_formatter>(spdlog::pattern_time_type::utc);
  formatter->add_flag<PrintableMessage>('*').set_pattern(
      json ? R"({"time":"%Y-%m-%dT%H:%M:%S.%eZ","level":"%l","message":"%*"})"
           : "%Y-%m-%dT%H:%M:%S.%eZ %l %*");
  const auto logger = spdlog::stderr_logger_mt("meetpass");
  logger->set_formatter(std::move(formatter));
  logger->set_level(spdlog::level::from_str(level));
  spdlog::set_default_logger(logger);
  google::protobuf::SetLogHandler(LogForProtobuf);
}

void LogFatal(const std::string& cause) {
  if (logs_json) return spdlog::critical("{}", cause);
  fmt::print(stderr, "meetpass-server: {}\n", messages::Printable(cause));
}

}  // namespace meetpass::server
