#include "server/tls/certificate.h"

#include <gmock/gmock.h>
#include <openssl/pem.h>

#include <ctime>
#include <filesystem>
#include <regex>

#include "common/formats/c_file.h"
#include "common/formats/whole_file.h"
#include "common/status.h"
#include "tests/support/temp_folder.h"

namespace kinelab {
namespace {

using testing::HasSubstr;

class Certificate : public testing::Test {
 protected:
  TlsFiles Own(const std::vector<std::string>& hosts, int days_from_now = 0) {
    return OwnCertificate(folder_ / "tls", hosts, std::time(nullptr) + days_from_now * 86400)
        .value();
  }
  static std::string Fingerprint(const TlsFiles& files) {
    return CheckCertificate(files).value().fingerprint;
  }
  static std::string Refusal(const TlsFiles& files) {
    return MessageOf(CheckCertificate(files).status());
  }
  static std::string Bytes(const std::string& path) { return ReadWholeFile(path, 1 << 20).value(); }

  TempFolder folder_;
};

TEST_F(Certificate, HasAKeyThatOnlyItsOwnerReads) {
  using std::filesystem::perms;
  EXPECT_EQ(std::filesystem::status(Own({"localhost"}).key).permissions(),
            perms::owner_read | perms::owner_write);
}

TEST_F(Certificate, StaysUntilTheMachineHasANewAddress) {
  const std::string first = Fingerprint(Own({"10.0.0.5", "localhost", "::1"}));
  EXPECT_EQ(Fingerprint(Own({"::1", "10.0.0.5"})), first);
  EXPECT_NE(Fingerprint(Own({"10.0.0.6", "localhost"})), first);
}

TEST_F(Certificate, IsRenewedShortlyBeforeItExpires) {
  const std::string first = Fingerprint(Own({"localhost"}));
  EXPECT_EQ(Fingerprint(Own({"localhost"}, 780)), first);
  EXPECT_NE(Fingerprint(Own({"localhost"}, 800)), first);
  EXPECT_NEAR(CheckCertificate(Own({"localhost"}, -900)).value().days_left, -80, 1);
}

TEST_F(Certificate, IsMadeAgainIfItsKeyIsDamaged) {
  Own({"localhost"});
  folder_.Write("tls/key.pem", "");
  EXPECT_TRUE(CheckCertificate(Own({"localhost"})).ok());
}

TEST_F(Certificate, OfASchoolMayBeOneFileSavedOnWindows) {
  const TlsFiles own = Own({"lab.school.example", "10.0.0.5"});
  const std::string both = folder_.Write(
      "both.pem", "\xEF\xBB\xBF" + std::regex_replace(Bytes(own.certificate) + Bytes(own.key),
                                                      std::regex("\n"), "\r\n"));
  EXPECT_EQ(Fingerprint({both, both}), Fingerprint(own));
  EXPECT_THAT(CheckCertificate({both, both})->names, testing::ElementsAre("lab.school.example"));
}

TEST_F(Certificate, OfASchoolIsRefusedWithTheCause) {
  const std::string old_key = folder_.Write("old.key", Bytes(Own({"old.example"}).key));
  const TlsFiles own = Own({"localhost"});
  EXPECT_THAT(Refusal({own.certificate, old_key}), HasSubstr("old.key is not that of the first"));
  EXPECT_THAT(Refusal({own.key, own.key}), HasSubstr("key.pem holds no PEM certificate"));
  EXPECT_THAT(Refusal({own.certificate, own.certificate}), HasSubstr("holds no PEM private key"));
  EXPECT_THAT(Refusal({own.certificate, folder_ / "none"}), HasSubstr("none: No such file"));

  const std::string locked = folder_ / "locked.key";
  EVP_PKEY* key = EVP_EC_gen("P-256");
  std::string passphrase = "open sesame";
  PEM_write_PrivateKey(CFile(std::fopen(locked.c_str(), "w")).get(), key, EVP_aes_128_cbc(),
                       nullptr, 0, nullptr, passphrase.data());
  EVP_PKEY_free(key);
  EXPECT_THAT(Refusal({own.certificate, locked}), HasSubstr("has a passphrase"));
}

}  // namespace
}  // namespace kinelab
