#include "daemon/retry_list.h"

#include <algorithm>
#include <utility>

#include "daemon/log.h"

namespace patina {
namespace {

constexpr Duration kFirstRoundAfter = 2 * kSecond;
constexpr Duration kLongestBetweenRounds = 5 * kMinute;

}  // namespace

std::string RetryList::first_refusal() const {
  for (const auto& [name, sentence] : refusals_) {
    if (!sentence.empty()) return sentence;
  }
  return "";
}

void RetryList::suspect(const std::string& name) {
  if (refusals_.try_emplace(name).second) due_.push_back(name);
}

void RetryList::note_refusal(const std::string& name, const std::string& sentence) {
  shared_.change_stats([](DaemonStats& stats) { ++stats.refusals; });
  if (std::exchange(refusals_[name], sentence).empty()) {
    log::rate_limited(sentence +
                      "; this will be tried again later, and other topics are not affected");
    // A new refusal may be a passing one, so it must not inherit the long pause of an old one.
    pause_ = kFirstRoundAfter;
    const auto soon = Steady::now() + pause_;
    next_round_at_ = refused_++ == 0 ? soon : std::min(next_round_at_, soon);
  }
  next_round_.push_back(name);
}

void RetryList::note_hang_up(const std::string& name, const std::string& sentence) {
  // The rest of this round goes first in the next, so that every name gets its turn.
  const auto refused = std::ranges::stable_partition(
      due_, [this](const std::string& other) { return refusals_.at(other).empty(); });
  next_round_.insert(next_round_.begin(), refused.begin(), refused.end());
  due_.erase(refused.begin(), refused.end());

  // Access rules go by prefix, so the suspects least like this one are the likeliest to pass.
  std::ranges::stable_sort(due_, {}, [&name](const std::string& other) {
    return std::ranges::mismatch(name, other).in1 - name.begin();
  });
  note_refusal(name, sentence);
}

void RetryList::note_success(const std::string& name) {
  const auto entry = refusals_.extract(name);
  if (entry && !entry.mapped().empty()) --refused_;
}

std::optional<std::string> RetryList::take_due() {
  if (time_until_due() > Duration(0)) return std::nullopt;
  if (due_.empty()) {
    due_.swap(next_round_);
    pause_ = std::min(2 * pause_, kLongestBetweenRounds);
    next_round_at_ = Steady::now() + pause_;
  }
  std::string name = std::move(due_.front());
  due_.pop_front();
  return name;
}

Duration RetryList::time_until_due() const {
  if (!due_.empty()) return {};
  if (next_round_.empty()) return Duration::max();
  return std::max(Duration(0), std::chrono::ceil<Duration>(next_round_at_ - Steady::now()));
}

void RetryList::retry_now() {
  next_round_at_ = Steady::now();
}

}  // namespace patina
