#include "server/network/trusted_proxies.h"

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "common/status.h"

namespace kinelab {
namespace {

TEST(TrustedProxies, HoldsJustTheNetworksGiven) {
  TrustedProxies proxies;
  EXPECT_FALSE(proxies.Contains("127.0.0.1"));
  for (const char* network : {"10.1.0.0/23", "192.0.2.7", "2001:db8::/33"}) {
    ASSERT_TRUE(proxies.Add(network).ok()) << network;
  }
  for (const char* address : {"10.1.1.255", "::ffff:10.1.0.1", "192.0.2.7", "2001:db8:7fff::1"}) {
    EXPECT_TRUE(proxies.Contains(address)) << address;
  }
  for (const char* address : {"10.1.2.0", "192.0.2.6", "2001:db8:8000::1", "::10.1.0.1", ""}) {
    EXPECT_FALSE(proxies.Contains(address)) << address;
  }
}

TEST(TrustedProxies, RefusesWhatIsNoNetwork) {
  TrustedProxies proxies;
  for (const char* text :
       {"", "proxy", "10.1", "10.0.0.0/", "10.0.0.0/33", "10.0.0.0/-1", "10.0.0.0/8x", "::/129"}) {
    EXPECT_THAT(MessageOf(proxies.Add(text)), testing::HasSubstr("an IP address")) << text;
  }
  EXPECT_TRUE(proxies.empty());
}

TEST(TrustedProxies, BelievesOnlyTheLastEntryAndOnlyFromAProxy) {
  TrustedProxies proxies;
  ASSERT_TRUE(proxies.Add("10.0.0.0/8").ok());
  EXPECT_EQ(proxies.ClientAddress("192.0.2.1", "192.0.2.2"), "192.0.2.1");
  EXPECT_EQ(proxies.ClientAddress("10.0.0.1", "192.0.2.2"), "192.0.2.2");
  EXPECT_EQ(proxies.ClientAddress("10.0.0.1", "192.0.2.2,10.0.0.9"), "10.0.0.9");
  EXPECT_EQ(proxies.ClientAddress("10.0.0.1", "x, ::FFFF:192.0.2.2"), "192.0.2.2");
  EXPECT_EQ(proxies.ClientAddress("10.0.0.1", "2001:DB8:0::1"), "2001:db8::1");
  for (const char* senseless : {"", "unknown", "192.0.2.2,"}) {
    EXPECT_EQ(proxies.ClientAddress("10.0.0.1", senseless), "10.0.0.1") << senseless;
  }
}

}  // namespace
}  // namespace kinelab
