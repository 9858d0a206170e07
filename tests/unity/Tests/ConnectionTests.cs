namespace Kinelab.Tests;

public sealed class ConnectionTests(ITestOutputHelper output) : IDisposable {
  readonly TestServer _server = new();

  public void Dispose() {
    _server.Dispose();
    Assert.Equal(0, CleartextHandler.Open);
  }

  [Fact]
  public void OwnWristsAndHeadDoNotWaitForASlowLink() {
    // The link's time goes by frames, so an answer is as many frames behind on any machine.
    var clock = new ManualClock();
    using var proxy = new DelayProxy(_server.Port, roundTripS: 0.1, clock.Read);
    using var headset = new Headset(proxy.Address);
    Frames.Until(Step, () => headset.Room.Self?.Body != null && headset.Room.Clock.ProbeCount > 0);
    (float drawnM, float answeredM, int frame) = (0, 0, 0);
    Frames.Run(200, () => {
      // Up to 1.5 m/s at 72 Hz, and always within reach.
      (float sine, float cosine) = MathF.SinCos(frame++ / 6f);
      headset.Local.Head = new(new(new(0.08f * sine, 1.58f, 0), Geometry.Yaw(0.4f * cosine)));
      foreach ((int side, HandTracking hand) in headset.Local.Hands.Index()) {
        var place =
            new Vector3(0.12f * sine - 0.17f * Side.Sign(side), 1.25f + 0.12f * cosine, -0.2f);
        (hand.Kind, hand.Device) = (HandPoseKind.Wrist, new(new(place, Geometry.AboutZ(sine))));
      }
      Step();
      Near.Equal(headset.Local.Head.Pose, headset.Room.Self!.Body!.Eyes, 1e-4f);
      drawnM = Math.Max(drawnM, WristError(headset.Room.Self.Body));
      answeredM = Math.Max(answeredM, WristError(headset.Room.Answer.Body!));
    });
    output.WriteLine($"Measured: wrists drawn within {drawnM * 1000:F3} mm; " +
                     $"the server's answer is up to {answeredM * 1000:F0} mm behind");
    Assert.InRange(answeredM, 0.05f, 1);
    Assert.InRange(drawnM, 0, 0.005f);

    void Step() {
      clock.Pass(1.0 / 72);
      headset.Step();
    }

    float WristError(Body body) => headset.Local.Hands.Index().Max(hand => Vector3.Distance(
        body.Joints[BodyJoint.Hand(hand.Index)].Position, hand.Item.Device.Pose.Position));
  }

  [Fact]
  public void ComesBackAsTheSamePersonWhenTheServerIsKilledAndRestarted() {
    using (Headset first = new Headset(_server.Address).Joined()) first.Client.Leave();
    var clock = new ManualClock();
    using Headset headset = new Headset(_server.Address, clock: clock.Read).Joined();
    headset.Client.SendCommand(new() { SetName = "Renamed" });
    headset.Until(() => headset.Room.Self!.Row.Name == "Renamed");
    Person before = headset.Room.Self!.Row;
    _server.Kill();
    headset.Until(() => headset.Client.Problem?.Kind == ProblemKind.ConnectionLost);
    // After this many failures, a wait that grew with each would be long.
    int attempts = headset.Attempts + 20;
    Frames.Until(() => {
      clock.Pass(0.1);
      headset.Step();
    }, () => headset.Attempts >= attempts);
    Assert.Contains("connection is lost", headset.Reads);
    Assert.NotNull(headset.Room.Self.Body);

    // The client's clock stops 2 s after the server's return, so no later attempt can help it.
    _server.Start();
    clock.Pass(2);
    headset.Settle(1);
    Person after = headset.Room.Self.Row;
    Assert.Equal((2u, before.Name, before.Size), (after.Id, after.Name, after.Size));
    Assert.Equal("", headset.Reads);
  }

  [Fact]
  public void ResumesAfterTheNetworkHasFallenSilent() {
    using var proxy = new DelayProxy(_server.Port, roundTripS: 0);
    using Headset headset = new Headset(proxy.Address).Joined();
    proxy.Cut();
    headset.Until(() => headset.Client.Problem?.Kind == ProblemKind.ConnectionLost);
    proxy.Mend();
    headset.Until(() => headset.Client.State == ClientState.Joined);
    Assert.True(headset.Room.Welcome.Resumed);
    Assert.Single(headset.Room.Members);
  }

  [Fact]
  public void GoesOnAfterAShortOutageAndMissesNothing() {
    using var proxy = new DelayProxy(_server.Port, roundTripS: 0);
    using Headset headset = new Headset(proxy.Address).Joined();
    List<string> messages = [];
    headset.Room.NoticeReceived += notice => messages.Add(notice.Message);
    // On a machine that stalls, an outage may last until the client gives the stream up.
    for (int outage = 1; !IsBridged($"outage {outage}"); outage++) Assert.InRange(outage, 1, 3);

    bool IsBridged(string text) {
      // By then the server is sure that the scene has arrived.
      headset.Until(() => headset.Room.Sequence > 3 * headset.Room.Welcome.Limits.Window);
      (Welcome welcome, Bench bench) = (headset.Room.Welcome, headset.Room.Benches[0]);
      messages.Clear();
      proxy.Unplug();
      headset.Client.SendCommand(new() { SetName = text });
      _server.Instruct(new() { SendMessage = new() { Text = text } });
      bool locked = !bench.Info.Locked;
      _server.Instruct(new() { BenchId = 1, LockBench = new() { Locked = locked } });
      Frames.Run(110, headset.Step);
      proxy.Mend();
      bool bridged = true;
      headset.Until(() => {
        bridged &= headset.Client.Problem == null;
        return headset.Room.Self!.Row.Name == text && headset.Room.Benches[0].Info.Locked == locked;
      });
      Assert.NotSame(welcome, headset.Room.Welcome);
      Assert.Same(bench, headset.Room.Benches[0]);
      Assert.Equal([text], messages);
      return bridged;
    }
  }

  [Fact]
  public void OthersSeeOneMoveSleepWakeAndLeave() {
    using Headset watcher = new Headset(_server.Address).Joined();
    using Headset walker = new Headset(_server.Address).Joined();
    uint id = walker.Room.Welcome.PersonId;
    Frames.Until(Both, () => watcher.Room.FindMember(id)?.Body != null);
    Member seen = watcher.Room.FindMember(id)!;
    walker.Student.Travel.PlaySpace = Rigid.Identity.Shifted(0.5f, 0, 0);
    Frames.Until(Both,
                 () => Vector3.Distance(seen.Body!.Eyes.Position, new(0.5f, 1.6f, 0)) < 0.01f);

    walker.Client.Suspend();
    Frames.Until(Both, () => seen.Row.Away && walker.Client.Closed.IsCompleted);
    walker.Client.Resume();
    Frames.Until(Both, () => !seen.Row.Away && walker.Client.State == ClientState.Joined);
    Assert.Equal((true, id), (walker.Room.Welcome.Resumed, walker.Room.Welcome.PersonId));

    walker.Client.Leave();
    watcher.Until(() => watcher.Room.FindMember(id) == null);

    void Both() {
      watcher.Step();
      walker.Step();
    }
  }

  [Fact]
  public void AClientThatSendsNoFramesKeepsItsStream() {
    using Headset mover = new Headset(_server.Address).Joined();
    using var idle = new Headset(_server.Address);
    Frames.Until(Both, () => idle.Client.State == ClientState.Joined);
    Welcome welcome = idle.Room.Welcome;
    Frames.Until(Both, () => idle.Room.Sequence > 2 * welcome.Limits.Window);
    Assert.Same(welcome, idle.Room.Welcome);

    void Both() {
      mover.Step();
      idle.Client.Update();
    }
  }

  [Theory]
  [InlineData("", "WRONG", "", ProblemKind.WrongCode, "join code")]
  [InlineData("没有", TestServer.Code, "", ProblemKind.NoSuchRoom, "no such room")]
  [InlineData("", TestServer.Code, "a\nb", ProblemKind.Refused, "name")]
  public void SaysWhyItWasRefused(string room, string code, string name, ProblemKind kind,
                                  string says) {
    using var headset =
        new Headset(_server.Address, new() { Room = room, Code = code, Name = name });
    headset.Until(() => headset.Client.State == ClientState.Ended);
    Assert.Equal(kind, headset.Client.Problem?.Kind);
    Assert.Contains(says, headset.Reads);
  }

  [Fact]
  public void SaysThatTheServerCannotBeReachedAndJoinsWhenItCan() {
    _server.Kill();
    using var headset = new Headset(_server.Address);
    headset.Until(() => headset.Client.Problem != null);
    Assert.Contains($"Cannot reach {_server.Address}", headset.Reads);
    _server.Start();
    headset.Joined();
  }

  [Fact]
  public void TheSamePersonOnAnotherDeviceEndsTheFirst() {
    var join = new Join { Code = TestServer.Code, ResumeKey = Client.NewResumeKey() };
    using Headset first = new Headset(_server.Address, join).Joined();
    using Headset second = new Headset(_server.Address, join).Joined();
    first.Until(() => first.Client.State == ClientState.Ended);
    Assert.Equal(ProblemKind.JoinedElsewhere, first.Client.Problem?.Kind);
  }

  [Fact]
  public async Task NoCallWaitsForAHandlerThatHangs() {
    using var released = new ManualResetEventSlim();
    bool waitedInVain = false;
    var client = new Client(_server.Address, new(), () => {
      waitedInVain |= !released.Wait(TimeSpan.FromSeconds(30));
      return new CleartextHandler();
    });
    Frames.Until(client.Update, () => client.Problem?.Kind == ProblemKind.Unreachable);
    client.Leave();
    client.Dispose();
    Assert.False(client.Closed.IsCompleted);
    released.Set();
    await client.Closed;
    Assert.False(waitedInVain);
  }

  [Fact]
  public void AHandlerThatCannotBeMadeIsReported() {
    using var client =
        new Client(_server.Address, new(), () => throw new DllNotFoundException("no libyaha"));
    Frames.Until(client.Update, () => client.State == ClientState.Ended);
    Assert.Equal("no libyaha", client.Problem?.Detail);
  }
}

public class AddressTests {
  [Theory]
  [InlineData("lab.school.example:50051", "http://lab.school.example:50051/")]
  [InlineData("[::1]:50051", "http://[::1]:50051/")]
  [InlineData("https://lab.school.example", "https://lab.school.example/")]
  [InlineData("", null)]
  [InlineData("lab", null)]
  [InlineData("lab:", null)]
  [InlineData("lab:99999", null)]
  [InlineData("[::1]", null)]
  [InlineData("http://lab:8080/console", null)]
  public void IsHostAndPort(string text, string? url) =>
      Assert.Equal(url, ServerAddress.Parse(text)?.ToString());

  [Fact]
  public void ABadOneIsExplained() {
    using var headset = new Headset("no port");
    headset.Step();
    Assert.Contains("HOST:PORT", headset.Reads);
  }
}
