#include "client/import/railway/naming.h"

#include <fmt/format.h>

#include <utility>

#include "client/import/railway/stations.h"
#include "solver/messages/fields.h"

namespace meetpass::importing {
namespace {

constexpr size_t kRoomForNumber = 8;

// Never within a character, nor after a space.
std::string CutTo(size_t bytes, std::string text) {
  if (text.size() <= bytes) return text;
  while (bytes > 0 && ((text[bytes] & 0xC0) == 0x80 || text[bytes - 1] == ' ')) --bytes;
  text.resize(bytes);
  return text;
}

}  // namespace

Ids::Ids(const Railway& railway) {
  for (const Site& site : railway.sites) taken_.insert(site.station.id);
}

std::string Ids::Take(std::string wanted) {
  wanted = CutTo(messages::kMaxIdBytes - kRoomForNumber, std::move(wanted));
  std::string id = wanted;
  for (int number = 2; !taken_.insert(id).second; ++number) {
    id = fmt::format("{}-{}", wanted, number);
  }
  return id;
}

std::string AsName(std::string text) { return CutTo(messages::kMaxNameBytes, std::move(text)); }

std::string NameOf(const Railway& railway, const Section& section) {
  return fmt::format("{} - {}", Label(railway.sites[section.from].station),
                     Label(railway.sites[section.to].station));
}

}  // namespace meetpass::importing
