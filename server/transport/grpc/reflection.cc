#include "server/transport/grpc/reflection.h"

#include <google/protobuf/descriptor.h>
#include <google/protobuf/descriptor.pb.h>

#include <algorithm>
#include <vector>

#include "common/status.h"
#include "grpc/reflection/v1/reflection.pb.h"
#include "grpc/reflection/v1alpha/reflection.pb.h"
#include "server/limits/limits.h"

namespace kinelab {
namespace {

using google::protobuf::FileDescriptor;
using ReflectionRequest = grpc::reflection::v1::ServerReflectionRequest;
using ReflectionResponse = grpc::reflection::v1::ServerReflectionResponse;

void AnswerWithError(const absl::Status& error, ReflectionResponse& response) {
  response.mutable_error_response()->set_error_code(error.raw_code());
  response.mutable_error_response()->set_error_message(MessageOf(error));
}

void AnswerWithFile(const FileDescriptor* wanted, ReflectionResponse& response) {
  if (wanted == nullptr) return AnswerWithError(absl::NotFoundError("no file has that"), response);
  std::vector<const FileDescriptor*> files = {wanted};
  for (size_t next = 0; next < files.size(); ++next) {
    google::protobuf::FileDescriptorProto file;
    files[next]->CopyTo(&file);
    response.mutable_file_descriptor_response()->add_file_descriptor_proto(
        file.SerializeAsString());
    for (int index = 0; index < files[next]->dependency_count(); ++index) {
      const FileDescriptor* imported = files[next]->dependency(index);
      if (std::find(files.begin(), files.end(), imported) == files.end()) files.push_back(imported);
    }
  }
}

// The contract has no extensions.
void Reflect(const ReflectionRequest& request, const std::set<std::string>& services,
             ReflectionResponse& response) {
  const auto& pool = *google::protobuf::DescriptorPool::generated_pool();
  switch (request.message_request_case()) {
    case ReflectionRequest::kListServices:
      for (const std::string& name : services) {
        response.mutable_list_services_response()->add_service()->set_name(name);
      }
      return;
    case ReflectionRequest::kFileByFilename:
      return AnswerWithFile(pool.FindFileByName(request.file_by_filename()), response);
    case ReflectionRequest::kFileContainingSymbol:
      return AnswerWithFile(pool.FindFileContainingSymbol(request.file_containing_symbol()),
                            response);
    case ReflectionRequest::kFileContainingExtension:
      return AnswerWithFile(nullptr, response);
    case ReflectionRequest::kAllExtensionNumbersOfType: {
      const std::string& type = request.all_extension_numbers_of_type();
      if (pool.FindMessageTypeByName(type) == nullptr) return AnswerWithFile(nullptr, response);
      return response.mutable_all_extension_numbers_response()->set_base_type_name(type);
    }
    default:
      return AnswerWithError(absl::UnimplementedError("the request asks nothing"), response);
  }
}

class ReflectionHandler final : public MessageHandler {
 public:
  ReflectionHandler(Transport& transport, const std::set<std::string>& services)
      : transport_(transport), services_(services) {}

  void Receive(std::string_view message, Strain) override {
    if (transport_.Unsent() >= kWindow) {
      return transport_.Close(absl::ResourceExhaustedError("too many answers have not been read"));
    }
    ReflectionResponse response;
    ReflectionRequest& request = *response.mutable_original_request();
    if (!request.ParseFromArray(message.data(), message.size())) {
      return transport_.Close(BadInput("the request is not a ServerReflectionRequest"));
    }
    response.set_valid_host(request.host());
    Reflect(request, services_, response);
    transport_.Send(response.SerializeAsString());
  }

 private:
  Transport& transport_;
  const std::set<std::string>& services_;
};

}  // namespace

std::unique_ptr<MessageHandler> OpenReflection(Transport& transport,
                                               const std::set<std::string>& services) {
  return std::make_unique<ReflectionHandler>(transport, services);
}

}  // namespace kinelab
