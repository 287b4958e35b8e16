//===- Main.cpp - Serves the page of `biplanc run --view` -----------------===//
//
// Usage: biplanc-view SOCKET PORT FOLDER
//
// It writes its address to the socket, and then the lines that the page posts.
// Each line that it reads there is the whole state. Only the last is kept, and
// the page asks for it, so nothing waits for a browser or piles up behind one.
//
// It is a program of its own so that biplanc does not load an HTTP library.
//
//===----------------------------------------------------------------------===//

#include "Guard.h"
#include <fstream>

using namespace biplanc::view;
using httplib::Request;
using httplib::Response;

namespace {
using Text = std::shared_ptr<const std::string>;

enum Status : uint16_t {
  NoContent = 204,
  Forbidden = 403,
  NotFound = 404,
  LengthRequired = 411
};

struct File {
  const char *Type;
  Text Bytes;
};

class Site {
public:
  Site(int Socket, const std::string &Folder);

  /// Gives the address, or else what has gone wrong.
  std::string bind(int Port);
  /// Serves until the socket is closed.
  [[noreturn]] void serve();
  void tell(const std::string &Lines);

private:
  void get(const Request &Asked, Response &Answer);
  void post(const Request &Asked, Response &Answer);

  const int Socket;
  std::map<std::string, File> Files;
  httplib::Server Server;
  Guard Gate;
  std::mutex StateLock, SocketLock;
  Text State = std::make_shared<std::string>("null");
  uint64_t Serial = 0;
};
} // namespace

static constexpr size_t MostPosted = 4096;

static Text readFile(const std::string &Path) {
  std::ifstream Stream(Path, std::ios::binary);
  return std::make_shared<std::string>(std::istreambuf_iterator(Stream),
                                       std::istreambuf_iterator<char>());
}

Site::Site(int Socket, const std::string &Folder)
    : Socket(Socket),
      Files{
          {"", {"text/html; charset=utf-8", readFile(Folder + "/index.html")}},
          {"page.css",
           {"text/css; charset=utf-8", readFile(Folder + "/page.css")}},
          {"page.js",
           {"text/javascript; charset=utf-8", readFile(Folder + "/page.js")}}} {
  Server.set_default_headers(
      {{"Content-Security-Policy",
        "default-src 'none'; script-src 'self'; style-src 'self' "
        "'unsafe-inline'; "
        "connect-src 'self'; img-src data:; base-uri 'none'; form-action "
        "'none'; frame-ancestors 'none'"},
       {"Cache-Control", "no-store"},
       {"Referrer-Policy", "same-origin"},
       {"X-Content-Type-Options", "nosniff"}});
  Server.set_pre_routing_handler(
      [this](const Request &Asked, Response &Answer) {
        // The library does not bound a body whose length it is not told, or one
        // that it unpacks.
        bool IsUnbounded =
            Asked.has_header("Transfer-Encoding") ||
            Asked.has_header("Content-Encoding") ||
            (Asked.method != "GET" && !Asked.has_header("Content-Length"));
        if (Gate.admits(Asked) && !IsUnbounded)
          return httplib::Server::HandlerResponse::Unhandled;
        Answer.status = Gate.admits(Asked) ? LengthRequired : Forbidden;
        return httplib::Server::HandlerResponse::Handled;
      });
  Server.Get(".*", std::bind_front(&Site::get, this));
  Server.Post(".*", std::bind_front(&Site::post, this));
  Server.set_payload_max_length(MostPosted).set_tcp_nodelay(true);
  // The body of a refused request is not read, and could pass for the next. And
  // a connection that is kept open would keep one of the few threads.
  Server.set_keep_alive_max_count(1).set_keep_alive_timeout(2);
  Server.set_read_timeout(2).set_write_timeout(2);
  Server.new_task_queue = [] { return new httplib::ThreadPool(32); };
  // The library's own choice would let another program share the port.
  Server.set_socket_options([](int Listener) {
    int Yes = 1;
    setsockopt(Listener, SOL_SOCKET, SO_REUSEADDR, &Yes, sizeof Yes);
  });
}

/// A provider's bytes are neither copied nor compressed.
static void answerWith(Response &Answer, const char *Type, const Text &Bytes) {
  Answer.set_content_provider(
      Bytes->size(), Type,
      [Bytes](size_t Start, size_t Count, httplib::DataSink &Sink) {
        return Start <= Bytes->size() && Count <= Bytes->size() - Start &&
               Sink.write(Bytes->data() + Start, Count);
      });
}

void Site::get(const Request &Asked, Response &Answer) {
  std::string Name = Gate.nameIn(Asked);
  if (auto Found = Files.find(Name); Found != Files.end())
    return answerWith(Answer, Found->second.Type, Found->second.Bytes);
  if (Name != "state") {
    Answer.status = NotFound;
    return;
  }
  std::scoped_lock Held(StateLock);
  Answer.set_header("Serial", std::to_string(Serial));
  if (Asked.get_param_value("after") == std::to_string(Serial))
    Answer.status = NoContent;
  else
    answerWith(Answer, "application/json", State);
}

void Site::post(const Request &Asked, Response &Answer) {
  bool IsKnown = Gate.nameIn(Asked) == "steps";
  if (IsKnown)
    tell(Asked.body);
  Answer.status = IsKnown ? NoContent : NotFound;
}

void Site::tell(const std::string &Lines) {
  std::scoped_lock Held(SocketLock);
  send(Socket, (Lines + '\n').data(), Lines.size() + 1, MSG_NOSIGNAL);
}

std::string Site::bind(int Port) {
  const std::string Loopback = "127.0.0.1";
  int Bound = Port ? (Server.bind_to_port(Loopback, Port) ? Port : -1)
                   : Server.bind_to_any_port(Loopback);
  if (Bound < 0 || !Gate.open(Bound))
    return "cannot serve the page on port " + std::to_string(Port) + ": " +
           strerror(errno) + "; choose another with --view-port";
  return Gate.address();
}

void Site::serve() {
  std::thread([this] { Server.listen_after_bind(); }).detach();
  FILE *States = fdopen(Socket, "r");
  char *Line = nullptr;
  size_t Room = 0;
  for (ssize_t Size = 0;
       States && (Size = getline(&Line, &Room, States)) > 0;) {
    std::scoped_lock Held(StateLock);
    State = std::make_shared<std::string>(Line, Size);
    ++Serial;
  }
  _exit(EXIT_SUCCESS);
}

int main(int Count, char **Arguments) {
  if (Count != 4)
    return EXIT_FAILURE;
  Site Page(std::stoi(Arguments[1]), Arguments[3]);
  std::string Greeting = Page.bind(std::stoi(Arguments[2]));
  Page.tell(Greeting);
  if (Greeting.starts_with("http:"))
    Page.serve();
  return EXIT_FAILURE;
}
