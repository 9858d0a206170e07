#include "common/client/unary_call.h"

#include <grpcpp/generic/generic_stub.h>

#include "common/grpc/grpc_support.h"

namespace kinelab {

absl::Status CallUnary(const std::shared_ptr<grpc::Channel>& channel, grpc::ClientContext& context,
                       const std::string& method, const google::protobuf::MessageLite& request,
                       google::protobuf::MessageLite& response) {
  grpc::GenericStub stub(channel);
  grpc::CompletionQueue queue;
  const auto call =
      stub.PrepareUnaryCall(&context, method, ToByteBuffer(request.SerializeAsString()), &queue);
  grpc::ByteBuffer buffer;
  grpc::Status status;
  call->StartCall();
  call->Finish(&buffer, &status, &status);
  void* tag = nullptr;
  bool ok = false;
  queue.Next(&tag, &ok);
  if (!status.ok()) return FromGrpc(status);
  grpc::Slice storage;
  const std::string_view bytes = BytesOf(buffer, storage);
  if (response.ParseFromArray(bytes.data(), bytes.size())) return absl::OkStatus();
  return absl::InternalError("the response is not a " + std::string(response.GetTypeName()));
}

}  // namespace kinelab
