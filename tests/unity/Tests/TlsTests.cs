using Kinelab.Components;
using Kinelab.Samples;
using StandIns;

namespace Kinelab.Tests;

/// <summary>The sample and the core against real servers with and without --grpc-tls.</summary>
public sealed class TlsTests : IDisposable {
  public TlsTests() {
    Player.Reset();
    Player.CreateHttpHandler = () => new CleartextHandler();
    Player.TrustRoots = (handler, pem) => ((CleartextHandler)handler).Trust(pem);
  }

  public void Dispose() {
    Player.Reset();
    Frames.Until(() => { }, () => CleartextHandler.Open == 0);
  }

  static string CertificateOf(TestServer server) =>
      File.ReadAllText(server.PathOf("data/tls/certificate.pem"));

  static Client StartSample(TestServer server, bool tls, string trusted = "") {
    Player.Reset();
    Classroom sample = new UnityEngine.GameObject("Classroom").AddComponent<Classroom>();
    (sample.server, sample.joinCode, sample.tls, sample.trustedCertificate) =
        (server.Address, TestServer.Code, tls, trusted);
    Player.Send("Start");
    return Player.Objects.Select(found => found.GetComponent<KinelabConnection>())
        .OfType<KinelabConnection>().Single().Student!.Client;
  }

  static void AssertSays(Client client, string words) {
    Frames.Until(Player.RunFrame, () => client.Problem?.Detail.Contains(words) == true, words);
    Assert.Null(client.Room.Self);
  }

  [Fact]
  public void APastedCertificateIsTrusted() {
    using var server = new TestServer("--grpc-tls");
    Client client = StartSample(server, tls: false, CertificateOf(server).Replace('\n', ' '));
    Frames.Until(Player.RunFrame, () => client.Room.Self?.Body != null);
    Assert.StartsWith("https://", client.Server);
  }

  [Fact]
  public void EachMismatchSaysWhatToDo() {
    using TestServer secure = new("--grpc-tls"), plain = new();
    AssertSays(StartSample(secure, tls: false), "turn TLS on");
    AssertSays(StartSample(plain, tls: true), "turn TLS off");
    AssertSays(StartSample(secure, tls: true), "Trust a current copy");
    AssertSays(StartSample(secure, tls: true, CertificateOf(plain)), "Trust a current copy");
    AssertSays(StartSample(secure, tls: true, "certificate.pem"), "must start with -----BEGIN");
  }
}
