// The call of WebService.

#include "server/api/services.h"

namespace kinelab {

void AddWebService(CallTable& calls, const v1::GetJoinAddressesResponse& addresses) {
  calls.Add<v1::GetJoinAddressesRequest, v1::GetJoinAddressesResponse>(
      "/kinelab.v1.WebService/GetJoinAddresses", [addresses](const auto&, auto& response) {
        response = addresses;
        return absl::OkStatus();
      });
}

}  // namespace kinelab
