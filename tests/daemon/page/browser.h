#pragma once

#include <optional>
#include <string>

#include "core/domain/record.h"
#include "tests/support/process.h"

namespace patina::test {

// One tab of a headless Chromium, driven through its DevTools pipe. It can reach loopback only.
class Browser {
 public:
  // $PATINA_BROWSER, else Chromium or Chrome on the PATH; empty if there is none.
  static std::string find();

  Browser();
  Browser(const Browser&) = delete;
  Browser& operator=(const Browser&) = delete;
  ~Browser();

  void open(const std::string& address);  // Returns once it has loaded.
  void resize(int width, int height);
  void set_time_zone(const std::string& zone);
  void point_at(int x, int y);                          // In the window, in pixels.
  std::string evaluate(const std::string& expression);  // Its value, as text.
  bool shows(const std::string& text);                  // Waits for it.

 private:
  // Gives the text at `pointer` in the answer, or none.
  std::string call(const std::string& method, const Record& parameters,
                   const std::string& pointer = "");
  std::string receive();

  Scratch folder_;
  int commands_ = -1;
  int answers_ = -1;
  std::optional<Process> process_;
  std::string session_;
  std::string unread_;
  std::int64_t calls_ = 0;
};

}  // namespace patina::test
