//===- Guard.h - Who may ask the server for anything ------------*- C++ -*-===//
//
// Any page that the user has open, and any other user of this computer, can
// reach 127.0.0.1. So a request has to know a random token, and a browser's has
// to come from this page, by this server's own name.
//
//===----------------------------------------------------------------------===//

#ifndef BIPLANC_TOOLS_BIPLANC_VIEW_GUARD_H
#define BIPLANC_TOOLS_BIPLANC_VIEW_GUARD_H

#include <httplib.h>

namespace biplanc::view {

class Guard {
public:
  /// Takes the port's number. False if the system has no random numbers.
  bool open(int Number);

  std::string address() const { return "http://127.0.0.1:" + Port + Root; }

  bool admits(const httplib::Request &Asked) const;

  /// What an admitted request asks for.
  std::string nameIn(const httplib::Request &Asked) const {
    return Asked.path.substr(Root.size());
  }

private:
  std::string Port;
  /// The token, between slashes.
  std::string Root;
};

} // namespace biplanc::view

#endif
