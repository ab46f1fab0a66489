#include "daemon/http/host_filter.h"

#include <algorithm>
#include <array>
#include <climits>
#include <utility>

#include <fmt/core.h>
#include <unistd.h>

#include "core/base/endpoint.h"
#include "core/base/text.h"

namespace patina {
namespace {

bool names_this_machine(const std::string& host) {
  std::array<char, HOST_NAME_MAX + 1> own{};
  gethostname(own.data(), own.size() - 1);
  return is_loopback(host) || host == to_lower(own.data());
}

}  // namespace

HostFilter::HostFilter(std::vector<std::string> hosts, std::function<void(const std::string&)> warn)
    : hosts_(std::move(hosts)), warn_(std::move(warn)) {}

std::optional<std::string> HostFilter::refusal(std::string_view header) {
  const std::string host = host_of(header);
  // A browser always sends the header, and an address cannot be pointed elsewhere.
  if (header.empty() || is_address(host) || std::ranges::count(hosts_, host) > 0)
    return std::nullopt;
  if (!hosts_.empty()) {
    return fmt::format(
        "This site does not answer to the name \"{}\". If it should, add that name to "
        "http.hosts.\n",
        printable(host));
  }
  if (warn_ && !names_this_machine(host)) {
    std::exchange(warn_, nullptr)(
        fmt::format("the site was requested under the name \"{}\"; list its correct names in "
                    "http.hosts, otherwise other web pages can read it through a visitor's browser",
                    printable(host)));
  }
  return std::nullopt;
}

}  // namespace patina
