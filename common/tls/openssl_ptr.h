#pragma once

#include <openssl/bio.h>
#include <openssl/x509.h>

#include <memory>

namespace kinelab {

template <auto kFree>
struct FreedBy {
  void operator()(auto* object) const { kFree(object); }
};
template <typename Type, auto kFree>
using OpenSslPtr = std::unique_ptr<Type, FreedBy<kFree>>;

using BioPtr = OpenSslPtr<BIO, BIO_free>;
using X509Ptr = OpenSslPtr<X509, X509_free>;

}  // namespace kinelab
