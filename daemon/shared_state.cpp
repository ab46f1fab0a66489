#include "daemon/shared_state.h"

#include <utility>

#include "daemon/log.h"

namespace patina {

std::shared_ptr<const Config> SharedState::config() const {
  const MutexLock lock(mutex_);
  return config_;
}

void SharedState::set_config(std::shared_ptr<const Config> config) {
  const MutexLock lock(mutex_);
  config_.swap(config);
}

void SharedState::set_view(View view) {
  const MutexLock lock(mutex_);
  views_[view->status.platform].swap(view);
}

SharedState::View SharedState::view(const std::string& platform) const {
  const MutexLock lock(mutex_);
  const auto entry = views_.find(platform);
  return entry == views_.end() ? nullptr : entry->second;
}

std::vector<SharedState::View> SharedState::views() const {
  const MutexLock lock(mutex_);
  std::vector<View> views;
  views.reserve(views_.size());
  for (const auto& [platform, view] : views_) views.push_back(view);
  return views;
}

void SharedState::set_problem(Problem problem, const std::string& sentence) {
  const auto index = static_cast<std::size_t>(problem);
  std::string before;
  change_stats(
      [&](DaemonStats& stats) { before = std::exchange(stats.problems[index], sentence); });
  if (before.empty() == sentence.empty()) return;
  if (sentence.empty()) return log::info("resolved: {}", before);
  log::write(kProblemKinds[index].is_fault ? LogLevel::error : LogLevel::warning, sentence);
}

DaemonStats SharedState::stats() const {
  const MutexLock lock(mutex_);
  return stats_;
}

}  // namespace patina
