#include "server/people/access.h"

#include "absl/strings/ascii.h"
#include "common/wire/secrets.h"

namespace kinelab {

std::string CanonicalJoinCode(const std::string& code) {
  return absl::AsciiStrToUpper(absl::StripAsciiWhitespace(code));
}

absl::Status Access::CheckInstructor(std::string_view token, const std::string& address,
                                     double now_s) {
  if (token.empty()) return absl::UnauthenticatedError("this needs the instructor token");
  return guesses_.Judge(address, token,
                        SameSecret(token, instructor_token_)
                            ? absl::OkStatus()
                            : absl::UnauthenticatedError("the instructor token is wrong"),
                        now_s);
}

absl::Status Access::JudgeJoinCode(const std::string& room, const std::string& code,
                                   const absl::Status& outcome, const std::string& address,
                                   double now_s) {
  return guesses_.Judge(address, room + ':' + CanonicalJoinCode(code), outcome, now_s);
}

}  // namespace kinelab
