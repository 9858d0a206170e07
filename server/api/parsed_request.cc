#include "server/api/parsed_request.h"

#include <google/protobuf/descriptor.h>

#include <algorithm>
#include <string>

namespace kinelab {

std::unique_ptr<google::protobuf::Message> ParseRequestOf(std::string_view method,
                                                          std::string_view bytes) {
  std::string name(method.substr(1));
  std::replace(name.begin(), name.end(), '/', '.');
  const auto* found = google::protobuf::DescriptorPool::generated_pool()->FindMethodByName(name);
  if (found == nullptr) return nullptr;
  std::unique_ptr<google::protobuf::Message> request(
      google::protobuf::MessageFactory::generated_factory()
          ->GetPrototype(found->input_type())
          ->New());
  return request->ParseFromArray(bytes.data(), bytes.size()) ? std::move(request) : nullptr;
}

}  // namespace kinelab
