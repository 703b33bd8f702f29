#pragma once

#include <optional>
#include <string>
#include <vector>

// Keeps other sites' pages from using the dashboard through a dispatcher's browser.
namespace meetpass::dashboard {

// A request's headers of these names, each empty if it is absent.
struct Caller {
  std::string host;
  std::string origin;
  std::string sec_fetch_site;
};

// Each check returns why the request is refused, or nothing.
class Guard {
 public:
  // The names by which the dashboard may be called, besides "localhost" and any IP address.
  explicit Guard(std::vector<std::string> names);

  // For every request. A site that points a name of its own at this machine is of the same origin
  // to the browser, and only its name gives it away.
  std::optional<std::string> CheckHost(const Caller& caller) const;
  // For what only the dashboard's own page, or a program that is no browser, may call.
  static std::optional<std::string> CheckOrigin(const Caller& caller);

 private:
  std::vector<std::string> names_;
};

}  // namespace meetpass::dashboard
