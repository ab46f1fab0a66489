#include "core/formats/logs/input_spool.h"

#include <algorithm>
#include <span>

#include <unistd.h>

#include "core/base/error.h"
#include "core/domain/input_panels.h"
#include "core/store/codec/bytes.h"
#include "core/store/codec/codec.h"

namespace patina {
namespace {

// A block holds about a hundred readings, and the buffers of 1,000 platforms take 4 to 8 MB.
constexpr std::size_t kSpoolBlockBytes = 4000;

[[noreturn]] void fail_to_spool() {
  throw Error("cannot separate the log's platforms in a temporary file: {}", system_cause());
}

// A block is a run of whole inputs. Each is its time, and then its body as the database stores it.
class SpoolReader : public LogReader {
 public:
  SpoolReader(std::FILE* file, const std::string& platform, const InputSpool::Contents& contents)
      : file_(file), platform_(platform), panels_(contents.panels), blocks_(contents.blocks) {}

  const Input* next() override {
    if (unread_.at_end() && !read_block()) return nullptr;
    const Time time{Duration(unread_.integer())};
    store::decode(time, unread_.text(), panels_, input_);
    return &input_;
  }

  std::string_view platform() const override { return platform_; }

 private:
  bool read_block() {
    if (blocks_.empty()) return false;
    const auto [offset, size] = blocks_.front();
    blocks_ = blocks_.subspan(1);
    block_.resize(size);
    if (pread(fileno(file_), block_.data(), size, static_cast<off_t>(offset)) != std::ssize(block_))
      fail_to_spool();
    unread_ = store::ByteReader(block_);
    return true;
  }

  std::FILE* file_;
  std::string_view platform_;
  std::span<const std::string> panels_;
  std::span<const InputSpool::Contents::Block> blocks_;
  std::string block_;
  store::ByteReader unread_{""};
  Input input_;
};

}  // namespace

InputSpool::ByPlatform InputSpool::take(LogReader& log) {
  if (!file_) file_.reset(std::tmpfile());
  if (!file_) fail_to_spool();

  struct Filling {
    Contents contents;
    std::string block;
  };
  std::map<std::string, Filling, std::less<>> filling;
  std::string body;
  while (const Input* input = log.next()) {
    auto entry = filling.find(log.platform());
    if (entry == filling.end()) entry = filling.emplace(log.platform(), Filling()).first;
    auto& [contents, block] = entry->second;
    for_each_panel(*input, [&panels = contents.panels](std::string_view panel) {
      if (std::ranges::find(panels, panel) == panels.end()) panels.emplace_back(panel);
    });
    store::encode(*input, contents.panels, body);
    store::ByteWriter writer(block);
    writer.integer(time_of(*input).time_since_epoch().count());
    writer.text(body);
    if (block.size() >= kSpoolBlockBytes) write_block(block, contents);
  }

  ByPlatform all;
  for (auto& [platform, one] : filling) {
    if (!one.block.empty()) write_block(one.block, one.contents);
    all.emplace(platform, std::move(one.contents));
  }
  if (std::fflush(file_.get()) != 0) fail_to_spool();
  return all;
}

void InputSpool::write_block(std::string& bytes, Contents& contents) {
  if (std::fwrite(bytes.data(), 1, bytes.size(), file_.get()) != bytes.size()) fail_to_spool();
  contents.blocks.push_back({size_, bytes.size()});
  size_ += bytes.size();
  bytes.clear();
}

std::unique_ptr<LogReader> InputSpool::read(const std::string& platform,
                                            const Contents& contents) const {
  return std::make_unique<SpoolReader>(file_.get(), platform, contents);
}

}  // namespace patina
