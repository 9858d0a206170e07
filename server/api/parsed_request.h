#pragma once

#include <google/protobuf/message.h>

#include <memory>
#include <string_view>

namespace kinelab {

// Parses the request of a method such as "/kinelab.v1.LabService/Instruct", whatever its type.
// Returns null if the contract has no such method, or if `bytes` are no request for it.
std::unique_ptr<google::protobuf::Message> ParseRequestOf(std::string_view method,
                                                          std::string_view bytes);

}  // namespace kinelab
