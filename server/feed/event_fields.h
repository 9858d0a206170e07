#pragma once

// Each kind of event as an encoded field of SessionResponse, ready for any number of receivers.

#include <cstdint>
#include <string>

#include "absl/status/status.h"
#include "kinelab/v1/session.pb.h"

namespace kinelab {

std::string WelcomeField(v1::Welcome welcome);
std::string PersonField(const v1::Person& row);
std::string PersonLeftField(uint32_t person_id);
std::string NoticeField(const v1::Notice& notice);
std::string RefusalField(uint32_t command_id, const absl::Status& reason);

}  // namespace kinelab
