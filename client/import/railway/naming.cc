#include "client/import/railway/naming.h"

#include <fmt/format.h>

#include <utility>

#include "client/import/railway/stations.h"
#include "client/import/source/names.h"
#include "proto/text/fields.h"

namespace meetpass::importing {
namespace {

constexpr size_t kRoomForNumber = 8;

}  // namespace

Ids::Ids(const Railway& railway) {
  for (const Site& site : railway.sites) taken_.insert(site.station.id);
}

std::string Ids::Take(std::string wanted) {
  wanted = CutTo(std::move(wanted), text::kMaxIdBytes - kRoomForNumber);
  std::string id = wanted;
  for (int number = 2; !taken_.insert(id).second; ++number) {
    id = fmt::format("{}-{}", wanted, number);
  }
  return id;
}

std::string NameOf(const Railway& railway, const Section& section) {
  return fmt::format("{} - {}", Label(railway.sites[section.from].station),
                     Label(railway.sites[section.to].station));
}

}  // namespace meetpass::importing
