using System.Security.Cryptography.X509Certificates;

namespace Kinelab.Tests;

/// <summary>
/// HTTP/2 without negotiation, as YetAnotherHttpHandler speaks it with Http2Only.
/// </summary>
sealed class CleartextHandler : DelegatingHandler {
  static int _open;
  int _disposed;

  public CleartextHandler() : base(new SocketsHttpHandler { UseProxy = false }) =>
      Interlocked.Increment(ref _open);

  /// <summary>How many have been made and not disposed of.</summary>
  public static int Open => Volatile.Read(ref _open);

  public SocketsHttpHandler Sockets => (SocketsHttpHandler)InnerHandler!;

  /// <summary>For https: trusts these certificates, and no others.</summary>
  public void Trust(string pem) {
    var policy = new X509ChainPolicy {
      TrustMode = X509ChainTrustMode.CustomRootTrust,
      RevocationMode = X509RevocationMode.NoCheck,
    };
    policy.CustomTrustStore.ImportFromPem(pem);
    Sockets.SslOptions.CertificateChainPolicy = policy;
  }

  protected override Task<HttpResponseMessage> SendAsync(HttpRequestMessage request,
                                                         CancellationToken cancellationToken) {
    request.VersionPolicy = HttpVersionPolicy.RequestVersionExact;
    return base.SendAsync(request, cancellationToken);
  }

  protected override void Dispose(bool disposing) {
    if (Interlocked.Exchange(ref _disposed, 1) == 0) Interlocked.Decrement(ref _open);
    base.Dispose(disposing);
  }
}
