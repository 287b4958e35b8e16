//===- Guard.cpp - Who may ask the server for anything --------------------===//

#include "Guard.h"
#include <sys/random.h>

namespace biplanc::view {

bool Guard::open(int Number) {
  constexpr std::string_view Digits = "0123456789abcdef";
  std::array<uint8_t, 16> Token = {};
  if (getrandom(Token.data(), Token.size(), 0) != ssize_t(Token.size()))
    return false;
  Port = std::to_string(Number);
  Root = "/";
  for (uint8_t Byte : Token)
    Root += {Digits[Byte / 16], Digits[Byte % 16]};
  Root += '/';
  return true;
}

/// Its time does not tell how much of the secret was right.
static bool startsWithSecret(std::string_view Text, std::string_view Secret) {
  unsigned Differences = Text.size() < Secret.size();
  for (size_t I = 0; I < std::min(Text.size(), Secret.size()); ++I)
    Differences |= Text[I] ^ Secret[I];
  return !Differences;
}

bool Guard::admits(const httplib::Request &Asked) const {
  std::string Host = Asked.get_header_value("Host");
  bool IsOwnHost = Asked.get_header_value_count("Host") == 1 &&
                   (Host == "127.0.0.1:" + Port || Host == "localhost:" + Port);
  bool IsOwnOrigin = !Asked.has_header("Origin") ||
                     (Asked.get_header_value_count("Origin") == 1 &&
                      Asked.get_header_value("Origin") == "http://" + Host);
  return IsOwnHost && IsOwnOrigin && startsWithSecret(Asked.path, Root);
}

} // namespace biplanc::view
