// The floor that gRPC sets: the headsets' stream, with each frame answered by canned bytes.
//
//     echo_baseline --bind ADDR --grpc-port N [--response-bytes N]
//
// It is written for speed alone: gRPC's C core, one thread, the fewest filters, and one batch, one
// completion and one packet a frame. It reads a frame's number and nothing else, and takes any
// join.

#include <fmt/format.h>
#include <grpc/grpc.h>
#include <grpc/grpc_security.h>

#include <CLI/CLI.hpp>
#include <array>
#include <csignal>
#include <cstdlib>
#include <string>
#include <string_view>

#include "common/grpc/grpc_support.h"
#include "tests/benchmarks/server/canned_answer.h"

namespace kinelab {
namespace {

struct Echo {
  grpc_server* server = nullptr;
  void* method = nullptr;
  grpc_completion_queue* queue = nullptr;
  std::string canned;  // Encoded fields of SessionResponse.
};

// Has one batch pending at any time, and deletes itself after the last.
class EchoStream {
 public:
  explicit EchoStream(const Echo& echo) : echo_(echo) {
    grpc_metadata_array_init(&metadata_);
    grpc_server_request_registered_call(echo.server, echo.method, &call_, &deadline_, &metadata_,
                                        nullptr, echo.queue, echo.queue, this);
  }
  ~EchoStream() {
    grpc_byte_buffer_destroy(request_);
    grpc_byte_buffer_destroy(response_);
    grpc_metadata_array_destroy(&metadata_);
    if (call_ != nullptr) grpc_call_unref(call_);
  }

  void Proceed(bool ok) {
    if (!ok || finishing_) {
      delete this;
    } else if (!std::exchange(accepted_, true)) {
      new EchoStream(echo_);
      Start({grpc_op{.op = GRPC_OP_SEND_INITIAL_METADATA}, Receive()});
    } else if (request_ != nullptr && Answer()) {
      grpc_op send{.op = GRPC_OP_SEND_MESSAGE};
      send.data.send_message.send_message = response_;
      Start({send, Receive()});
    } else {
      finishing_ = true;
      Start({grpc_op{.op = GRPC_OP_SEND_STATUS_FROM_SERVER}});
    }
  }

 private:
  grpc_op Receive() {
    grpc_byte_buffer_destroy(std::exchange(request_, nullptr));
    grpc_op receive{.op = GRPC_OP_RECV_MESSAGE};
    receive.data.recv_message.recv_message = &request_;
    return receive;
  }

  void Start(std::initializer_list<grpc_op> batch) {
    grpc_call_start_batch(call_, batch.begin(), batch.size(), this, nullptr);
  }

  std::string_view RequestBytes() {
    const grpc_slice_buffer& slices = request_->data.raw.slice_buffer;
    scratch_.clear();
    for (size_t i = 0; i < slices.count; ++i) {
      scratch_.append(reinterpret_cast<const char*>(GRPC_SLICE_START_PTR(slices.slices[i])),
                      GRPC_SLICE_LENGTH(slices.slices[i]));
    }
    return scratch_;
  }

  // Returns false if the stream is to end.
  bool Answer() {
    if (!AnswerRequest(RequestBytes(), ++sequence_, own_fields_)) return false;
    std::array<grpc_slice, 2> slices = {
        grpc_slice_from_copied_buffer(own_fields_.data(), own_fields_.size()),
        grpc_slice_from_static_buffer(echo_.canned.data(), echo_.canned.size())};
    grpc_byte_buffer_destroy(response_);
    response_ = grpc_raw_byte_buffer_create(slices.data(), slices.size());
    grpc_slice_unref(slices[0]);
    return true;
  }

  const Echo& echo_;
  grpc_call* call_ = nullptr;
  gpr_timespec deadline_ = {};
  grpc_metadata_array metadata_ = {};
  grpc_byte_buffer* request_ = nullptr;
  grpc_byte_buffer* response_ = nullptr;
  bool accepted_ = false;
  bool finishing_ = false;
  uint32_t sequence_ = 0;
  std::string scratch_;
  std::string own_fields_;
};

grpc_arg ChannelArgument(const char* name, int value) {
  return {GRPC_ARG_INTEGER, const_cast<char*>(name), {.integer = value}};
}

int RunEcho(const std::string& address, int response_bytes) {
  TurnOffDeadlockDetector();
  grpc_init();
  std::array arguments = {
      ChannelArgument(GRPC_ARG_ALLOW_REUSEPORT, 0), ChannelArgument(GRPC_ARG_HTTP2_BDP_PROBE, 0),
      ChannelArgument(GRPC_ARG_ENABLE_CHANNELZ, 0), ChannelArgument(GRPC_ARG_MINIMAL_STACK, 1)};
  const grpc_channel_args channel_arguments = {arguments.size(), arguments.data()};
  Echo echo{.server = grpc_server_create(&channel_arguments, nullptr),
            .queue = grpc_completion_queue_create_for_next(nullptr),
            .canned = CannedAvatars(response_bytes)};
  echo.method =
      grpc_server_register_method(echo.server, kSessionMethod, nullptr, GRPC_SRM_PAYLOAD_NONE, 0);
  grpc_server_register_completion_queue(echo.server, echo.queue, nullptr);
  const int port = grpc_server_add_http2_port(echo.server, address.c_str(),
                                              grpc_insecure_server_credentials_create());
  if (port == 0) {
    fmt::print(stderr, "echo_baseline: cannot listen on {}\n", address);
    return 1;
  }
  grpc_server_start(echo.server);
  fmt::print("gRPC: {}:{}\n", address.substr(0, address.rfind(':')), port);
  std::fflush(stdout);
  new EchoStream(echo);
  while (true) {
    const grpc_event event =
        grpc_completion_queue_next(echo.queue, gpr_inf_future(GPR_CLOCK_MONOTONIC), nullptr);
    static_cast<EchoStream*>(event.tag)->Proceed(event.success != 0);
  }
}

}  // namespace
}  // namespace kinelab

int main(int argc, char** argv) {  // NOLINT(bugprone-exception-escape): only a wrong flag name.
  std::string bind = "127.0.0.1";
  int port = 50051;
  int response_bytes = 1000;  // About Kinelab's mean in a room of 40.
  CLI::App app("Answers each frame of the headsets' stream with canned bytes");
  app.add_option("--bind", bind);
  app.add_option("--grpc-port", port)->check(CLI::Range(0, 65535));
  app.add_option("--response-bytes", response_bytes)->check(CLI::Range(0, 65535));
  CLI11_PARSE(app, argc, argv);
  for (const int signal : {SIGINT, SIGTERM}) std::signal(signal, [](int) { std::_Exit(0); });
  if (bind.find(':') != std::string::npos) bind = "[" + bind + "]";
  return kinelab::RunEcho(fmt::format("{}:{}", bind, port), response_bytes);
}
