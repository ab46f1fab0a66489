#include "daemon/board.h"

namespace patina {

std::shared_ptr<const Config> Board::config() const {
  const std::lock_guard guard(mutex_);
  return config_;
}

void Board::set_config(std::shared_ptr<const Config> config) {
  const std::lock_guard guard(mutex_);
  config_.swap(config);
}

void Board::post(View view) {
  const std::lock_guard guard(mutex_);
  views_[view->status.platform].swap(view);
}

Board::View Board::view(const std::string& platform) const {
  const std::lock_guard guard(mutex_);
  const auto entry = views_.find(platform);
  return entry == views_.end() ? nullptr : entry->second;
}

std::vector<Board::View> Board::views() const {
  const std::lock_guard guard(mutex_);
  std::vector<View> views;
  views.reserve(views_.size());
  for (const auto& [platform, view] : views_) views.push_back(view);
  return views;
}

Vitals Board::vitals() const {
  const std::lock_guard guard(mutex_);
  return vitals_;
}

}  // namespace patina
