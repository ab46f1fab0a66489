#include "core/formats/sparkplug/declarations.h"

#include <algorithm>
#include <string_view>

#include "core/base/error.h"
#include "core/base/random.h"

namespace patina::sparkplug {
namespace {

// Aliases are usually consecutive. Past this many ranges, the last one takes in all the rest.
constexpr std::size_t kMostAliasRanges = 64;

// Whether the metric is wanted, or is a template that may hold one that is.
bool leads_to_wanted(const std::string& name, const Wanted& wanted) {
  const std::string folder = name + '/';
  const auto inside = wanted.lower_bound(folder);
  return wanted.contains(name) || (inside != wanted.end() && inside->first.starts_with(folder));
}

std::uint64_t digest_of(const Wanted& wanted) {
  std::uint64_t digest = 0;
  for (const auto& [name, holds] : wanted) digest = mix_seed(digest, name);
  return digest;
}

}  // namespace

// Reads the metrics of one message.
class Declarations::Resolver {
 public:
  Resolver(const Declarations& declared, const Wanted& wanted, bool of_birth)
      : declared_(declared),
        wanted_(wanted),
        of_birth_(of_birth),
        wants_more_(declared.wants_more(wanted)) {
    resolved.needs_birth = !declared.has_birth();
  }

  void read(const Metric& metric) {
    if (!metric.name.empty()) return read(metric, metric.name, {});
    if (!metric.alias)
      return reject(Reject::Reason::malformed, "", "a metric has no name or alias");
    const auto known = declared_.names_.find(*metric.alias);
    if (known != declared_.names_.end()) return read(metric, known->second, {});
    const bool is_other = is_other_alias(*metric.alias);
    if (is_other && !wants_more_) return;
    resolved.has_unknown_alias |= !is_other;
    resolved.needs_birth = true;
    reject(Reject::Reason::bad_name, fmt::format("alias {}", *metric.alias), why_unknown(is_other));
  }

  Resolved resolved;

 private:
  // A member takes the time and the flags of the template that it is in.
  struct Inherited {
    std::optional<Time> time;
    bool historical = false;
    bool transient = false;
  };

  void read(const Metric& metric, const std::string& name, const Inherited& outer) {
    if (!leads_to_wanted(name, wanted_)) return;
    const Inherited own{metric.time ? metric.time : outer.time,
                        metric.historical || outer.historical, metric.transient || outer.transient};
    for (const Metric& member : metric.members) read(member, name + '/' + member.name, own);
    if (!wanted_.contains(name)) return;
    if (own.transient && of_birth_) {
      reject(Reject::Reason::bad_value, name, "is marked transient, so it is not stored");
    }
    resolved.reports.push_back(
        {name, own.transient ? std::nullopt : number_of(metric, name), own.time, own.historical});
  }

  std::optional<double> number_of(const Metric& metric, const std::string& name) {
    const auto declared = declared_.types_.find(name);
    const bool as_at_birth = metric.type == DataType::unknown && declared != declared_.types_.end();
    try {
      return to_number(metric.value, as_at_birth ? declared->second : metric.type);
    } catch (const Error& error) {
      reject(Reject::Reason::bad_value, name, error.what());
      return std::nullopt;
    }
  }

  bool is_other_alias(std::uint64_t alias) const {
    return std::ranges::any_of(declared_.other_aliases_, [alias](const auto& range) {
      return alias >= range.first && alias <= range.second;
    });
  }

  const char* why_unknown(bool is_other) const {
    if (is_other) return "is unknown until the next birth, because the sources have changed";
    return declared_.has_birth() ? "is unknown, because the last birth did not declare it"
                                 : "is unknown, because the birth that names it was not seen";
  }

  void reject(Reject::Reason reason, std::string field, std::string cause) {
    resolved.rejects.push_back(
        {.reason = reason, .field = std::move(field), .cause = std::move(cause)});
  }

  const Declarations& declared_;
  const Wanted& wanted_;
  const bool of_birth_;
  const bool wants_more_;
};

Declarations::Declarations(const std::vector<Metric>& birth, const Wanted& wanted)
    : wanted_digest_(digest_of(wanted)) {
  std::vector<std::uint64_t> all;
  std::map<std::string, std::uint64_t> aliases;
  for (const Metric& metric : birth) {
    if (metric.alias) all.push_back(*metric.alias);
    if (metric.alias && leads_to_wanted(metric.name, wanted)) aliases[metric.name] = *metric.alias;
    declare(metric, metric.name, wanted);
  }
  std::ranges::sort(all);
  // An alias that two metrics share names neither, or one's values would pass for the other's.
  for (const auto& [name, alias] : aliases) {
    const auto sharers = std::ranges::equal_range(all, alias);
    if (sharers.size() == 1) names_[alias] = name;
    all.erase(sharers.begin(), sharers.end());
  }
  keep_other_aliases(all);
}

bool Declarations::wants_more(const Wanted& wanted) const {
  const auto is_declared = [this](const auto& metric) { return types_.contains(metric.first); };
  return wanted_digest_ != digest_of(wanted) && !std::ranges::all_of(wanted, is_declared);
}

void Declarations::declare(const Metric& metric, const std::string& name, const Wanted& wanted) {
  if (!leads_to_wanted(name, wanted)) return;
  types_[name] = metric.type;
  for (const Metric& member : metric.members) declare(member, name + '/' + member.name, wanted);
}

void Declarations::keep_other_aliases(const std::vector<std::uint64_t>& sorted) {
  for (const std::uint64_t alias : sorted) {
    const bool apart = other_aliases_.empty() || alias - other_aliases_.back().second > 1;
    if (apart && other_aliases_.size() < kMostAliasRanges)
      other_aliases_.emplace_back(alias, alias);
    other_aliases_.back().second = alias;
  }
}

Declarations::Resolved Declarations::resolve(const std::vector<Metric>& metrics,
                                             const Wanted& wanted, bool of_birth) const {
  Resolver resolver(*this, wanted, of_birth);
  for (const Metric& metric : metrics) resolver.read(metric);
  return std::move(resolver.resolved);
}

}  // namespace patina::sparkplug
