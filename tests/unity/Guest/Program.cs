// usage: dotnet Kinelab.Guest.dll PEOPLE SERVER
// People with the Unity package's client, as guests of tests/reliability. SERVER is a host or a
// URL. With https, the file that KINELAB_TLS_TRUST names has the server's certificate.

using Kinelab;
using Kinelab.Tests;

string server = args[1].Contains("://") ? args[1] : $"{args[1]}:50051";
string? trustFile = Environment.GetEnvironmentVariable("KINELAB_TLS_TRUST");
var people = Enumerable.Range(0, int.Parse(args[0], provider: null)).Select(_ => (
    Client: new Client(server, new() { Code = "CODE" }, CreateHandler),
    SampledS: new Dictionary<uint, double>())).ToList();
var tracking = new Tracking { Head = new(Rigid.Identity.Shifted(0, 1.6f, 0)) };
for (bool ready = false; ; Thread.Sleep(13)) {
  foreach ((Client client, Dictionary<uint, double> sampledS) in people) {
    client.Update();
    double unixS = (DateTime.UtcNow - DateTime.UnixEpoch).TotalSeconds;
    if (sampledS.Remove(client.Room.Answer.FrameNumber, out double thenS)) {
      Console.WriteLine(FormattableString.Invariant(
          $"{client.Room.Welcome.PersonId} {thenS:F3} {unixS:F3}"));
    }
    tracking.TimeS = Client.NowS;
    if (client.SendFrame(tracking) is uint number and not 0) sampledS[number] = unixS;
  }
  if (ready || people.Any(person => person.Client.Room.Answer.Body == null)) continue;
  Console.WriteLine($"Ready: {people.Count} with the Unity package");
  ready = true;
}

// It has the time limit that KinelabConnection gives its handler.
CleartextHandler CreateHandler() {
  var handler = new CleartextHandler();
  handler.Sockets.ConnectTimeout = TimeSpan.FromSeconds(Client.ConnectTimeoutS);
  if (trustFile != null) handler.Trust(File.ReadAllText(trustFile));
  return handler;
}
