using System.Runtime.CompilerServices;

namespace Kinelab.Tests;

static class Frames {
  const double PatienceS = 30;
  const int FrameMs = 13;

  /// <summary>Runs frames at about 72 Hz until a condition holds.</summary>
  public static void Until(Action frame, Func<bool> done,
                           [CallerArgumentExpression(nameof(done))] string what = "") {
    for (double endS = Client.NowS + PatienceS; !done(); Thread.Sleep(FrameMs)) {
      if (Client.NowS > endS) Assert.Fail($"never came true: {what}");
      frame();
    }
  }

  public static void Run(int count, Action frame) {
    for (int done = 0; done < count; done++, Thread.Sleep(FrameMs)) frame();
  }
}

/// <summary>A student who stands with two controllers, which a test moves.</summary>
sealed class Headset : IDisposable {
  int _attempts;

  public Headset(string server, Join? join = null, Func<double>? clock = null) {
    join ??= new() { Code = TestServer.Code, Size = new() { EyeHeightM = 1.6f } };
    Student = new(new(server, join, CreateHandler, clock ?? (() => Client.NowS)));
    Local.Head = new(Rigid.Identity.Shifted(0, 1.6f, 0));
    for (int side = 0; side < Side.Count; side++) {
      HandTracking hand = Local.Hands[side];
      (hand.Kind, hand.HasController) = (HandPoseKind.Grip, true);
      hand.Device =
          new(new(new(-0.2f * Side.Sign(side), 1.2f, -0.3f), Geometry.AboutX(MathF.PI / 2)));
    }
  }

  public Student Student { get; }
  /// <summary>How many connections the client has tried to make.</summary>
  public int Attempts => Volatile.Read(ref _attempts);
  public Tracking Local { get; } = new();
  public Client Client => Student.Client;
  public RoomMirror Room => Client.Room;
  public HandTracking Right => Local.Hands[Side.Right];
  public string Reads => Student.Guide.Text.In(Language.English);

  public void Step() {
    Local.TimeS = Client.NowS;
    Student.Step(Local);
  }

  public void Until(Func<bool> done, [CallerArgumentExpression(nameof(done))] string what = "") =>
      Frames.Until(Step, done, what);

  public Headset Joined() {
    Until(() => Room.Self?.Body != null);
    return this;
  }

  /// <summary>Runs until the server has answered some more frames.</summary>
  public void Settle(uint frames = 15) {
    uint last = Room.Answer.FrameNumber + frames;
    Until(() => Room.Answer.FrameNumber >= last);
  }

  /// <summary>Stands at the first bench, with a node just in front of the right hand.</summary>
  public PlacedNode Approach(string name) {
    Bench bench = Room.Benches[0];
    PlacedNode node = bench.Nodes.Single(placed => placed.Node.Name == name);
    Local.Head = new(new(new(0, 1.4f, 0), Geometry.AboutX(-0.6f)));
    Student.Travel.Place(Local.Head.Pose, bench.Pose * (node.Origin + new Vector3(-0.1f, 0, 0.25f)),
                         bench.Info.YawRad);
    MoveRightTo(node.Origin);
    Settle(40);
    return node;
  }

  /// <summary>To a point of the first bench's space.</summary>
  public void MoveRightTo(Vector3 point) =>
      Right.Device = new(Right.Device.Pose.At(
          Student.Travel.PlaySpace.Inverse() * (Room.Benches[0].Pose * point)));

  /// <summary>Takes the spring's second block, and draws it along its track.</summary>
  public PlacedNode PullBlock(float distanceM) {
    PlacedNode block = Approach("block_b");
    Vector3 start = block.Origin;
    Right.Controller.Squeeze = 1;
    Until(() => block.Node.Hold != null);
    for (int step = 1; step <= 20; step++) {
      MoveRightTo(start + new Vector3(distanceM * step / 20, 0, 0));
      Settle(1);
    }
    return block;
  }

  public void Dispose() {
    Client.Dispose();
    Assert.True(Client.Closed.Wait(TimeSpan.FromSeconds(30)), "the link did not close");
  }

  CleartextHandler CreateHandler() {
    Interlocked.Increment(ref _attempts);
    return new();
  }
}
