#include "daemon/early_warnings.h"

#include <algorithm>
#include <vector>

#include <fmt/core.h>

#include "core/base/text.h"
#include "core/mqtt/certificates.h"

namespace patina {
namespace {

// A disk is nearly full with under a tenth free. On a large one, a gigabyte is still years of room.
constexpr std::uint64_t kAmpleBytes = 1'000'000'000;
// The write-ahead log reaches about half of this in ordinary use.
constexpr double kUnusualWalMb = 9;
// Long enough to have a new certificate issued and taken to the site.
constexpr Duration kCertificateNotice = 30 * kDay;

}  // namespace

std::string disk_warning(const std::string& database, std::uint64_t free_bytes,
                         std::uint64_t capacity_bytes) {
  if (free_bytes >= std::min(capacity_bytes / 10, kAmpleBytes)) return "";
  return fmt::format(
      "the disk of {} is nearly full, with {} MB free: free some space, or set store.max_mb",
      database, free_bytes / 1'000'000);
}

std::string wal_warning(std::uint64_t wal_bytes, const StoreConfig& store) {
  const double megabytes = static_cast<double>(wal_bytes) / 1e6;
  if (megabytes < std::max(store.max_wal_mb / 2, kUnusualWalMb)) return "";
  return fmt::format(
      "the write-ahead log has grown to {:.0f} MB, and storing pauses at store.max_wal_mb, {}: "
      "another program may be keeping a transaction open",
      megabytes, store.max_wal_mb);
}

std::string platform_limit_warning(std::int64_t platforms, const Limits& limits) {
  if (10 * platforms < std::int64_t{9} * limits.platforms) return "";
  return fmt::format("there are {} of the {} platforms that limits.platforms allows", platforms,
                     limits.platforms);
}

std::string certificate_warning(const mqtt::Settings& settings, Time now) {
  for (const auto& [path, expiry] :
       {std::pair(settings.cert_file, mqtt::first_expiry(settings.cert_file)),
        std::pair(settings.ca_file, mqtt::latest_expiry(settings.ca_file))}) {
    if (!expiry || *expiry - now > kCertificateNotice) continue;
    return fmt::format(
        "the certificate in {} {} on {}: replace it, or the broker cannot be reached", path,
        *expiry > now ? "expires" : "expired", format_date(*expiry));
  }
  return "";
}

std::string broker_terms_warning(const mqtt::BrokerTerms& terms, bool downgraded) {
  std::vector<std::string> limits;
  if (!terms.retains) {
    limits.emplace_back(
        "the broker does not retain messages, so a subscriber that comes later sees no active "
        "alarm or forecast");
  }
  if (!terms.has_qos_1 || downgraded) {
    limits.emplace_back(
        "the broker allows only QoS 0, not QoS 1, so messages can be lost without notice");
  }
  if (terms.session_expiry) {
    limits.push_back(fmt::format("the broker keeps readings for an absent daemon for only {}",
                                 format_duration(*terms.session_expiry)));
  }
  return join(limits, "; ");
}

}  // namespace patina
