using Google.Protobuf;

namespace Kinelab.Tests;

public sealed class LessonTests : IDisposable {
  readonly TestServer _server = new();
  readonly Headset _headset;
  readonly List<HapticPulse> _pulses = [];

  public LessonTests() {
    _headset = new Headset(_server.Address).Joined();
    _headset.Student.Pulsed += _pulses.Add;
  }

  Bench Bench => _headset.Room.Benches[0];
  Rigid Head => _headset.Student.Newest.Head.Pose;
  Travel Travel => _headset.Student.Travel;

  public void Dispose() {
    _headset.Dispose();
    _server.Dispose();
  }

  [Fact]
  public void GrabsPullsAndReleasesABlock() {
    PlacedNode block = _headset.PullBlock(0.1f);
    Assert.Equal((_headset.Room.Welcome.PersonId, true),
                 (block.Node.Hold.PersonId, block.Node.Hold.RightHand));

    // It is in the hand in the very frame in which the hand moves, before the server knows.
    Vector3 moved = block.Origin - new Vector3(0.02f, 0, 0);
    _headset.Right.Device = new(_headset.Right.Device.Pose.Shifted(-0.02f, 0, 0));
    _headset.Student.Refresh(_headset.Local);
    Near.Equal(moved, block.Origin, 0.002f);

    _headset.Right.Controller.Squeeze = 0;
    _headset.Until(() => block.Node.Hold == null && _pulses.Count >= 2);
    _headset.Until(() => Vector3.Distance(block.Origin, moved) > 0.03f);
    _headset.Until(() => Bench.Samples.RowCount > 20);
    Assert.All(_pulses, pulse => Assert.Equal(Side.Right, pulse.Side));
  }

  [Fact]
  public void PressesAButtonAndIsToldWhenTheBenchIsLocked() {
    _headset.Approach("button_pause");
    _headset.Right.Controller.Squeeze = 1;
    _headset.Until(() => Bench.Info.Paused && _pulses.Count > 0);
    _headset.Right.Controller.Squeeze = 0;
    _server.Instruct(new() { LockBench = new() { Locked = true } });
    _headset.Approach("block_b");
    _headset.Right.Controller.Squeeze = 1;
    _headset.Until(() => _headset.Reads.Contains("locked"));
  }

  [Fact]
  public void ReadsMessagesIsBroughtToABenchAndIsRemoved() {
    _server.Instruct(new() { SendMessage = new() { Text = "<b>Stop</b> {0}" } });
    _headset.Until(() => _headset.Reads.EndsWith("\n<b>Stop</b> {0}", StringComparison.Ordinal));

    _headset.Local.Head = new(new(new(1, 1.6f, 2), Geometry.Yaw(2)));
    Placement? placement = null;
    _headset.Room.NoticeReceived += notice => placement = notice.Placement;
    _server.Instruct(new() { BenchId = 6, BringToBench = new() });
    _headset.Until(() => placement != null);
    Near.Equal(new Rigid(placement!.Position.ToVector() + new Vector3(0, 1.6f, 0),
                         Geometry.Yaw(placement.YawRad)), Head, 1e-4f);
    Assert.True(_headset.Room.FindBench(6)!.Covers(Head.Position, 1.5f));

    _server.Instruct(new() { RemovePerson = new() { PersonId = _headset.Room.Welcome.PersonId } });
    _headset.Until(() => _headset.Reads.Contains("removed you"));
  }

  [Fact]
  public void ADisplayIsNobodysOwnBench() {
    // People take the benches in turn by their ids, so this one comes after the last bench.
    uint id = (uint)_headset.Room.Benches.Count + 1;
    var welcome = new Welcome { PersonId = id, Roster = { new Person { Id = id } } };
    var display = new BenchUpdate { BenchId = 1000, Info = new() { Position = new() { X = 50 } } };
    _headset.Room.Apply(new SessionResponse {
      ServerTimeS = _headset.Room.SentS,
      Events = { new Event { Welcome = welcome } },
      Scene = new() { Benches = { display } },
    }.ToByteArray(), Client.NowS);
    _headset.Student.GoToOwnBench();
    _headset.Student.Step(_headset.Local);
    Assert.True(Bench.Covers(Head.Position, 1));
  }

  [Fact]
  public void IsGuidedThroughATPose() {
    _server.Instruct(new() { AskForRecalibration = new() });
    _headset.Until(() => _headset.Reads.StartsWith("Make a T", StringComparison.Ordinal));
    foreach ((int side, HandTracking hand) in _headset.Local.Hands.Index()) {
      float left = Side.Sign(side);
      hand.Kind = HandPoseKind.Wrist;
      hand.Device = new(new(new(-0.7f * left, 1.38f, 0.1f), Geometry.Yaw(left * MathF.PI / 2)));
    }
    _headset.Until(() => _headset.Student.Guide.Progress > 0);
    _headset.Until(() => _headset.Reads.StartsWith("Done", StringComparison.Ordinal));
    _headset.Until(() => Math.Abs(_headset.Room.Answer.Body!.Skeleton.WristSpanM - 1.4) < 0.01);
  }

  [Fact]
  public void TeleportsButNotOntoABench() {
    Controller stick = _headset.Right.Controller;
    Travel.Place(_headset.Local.Head.Pose, Bench.Pose * new Vector3(0, 0, 2), Bench.Info.YawRad);
    // With the grip level, the controller points steeply down.
    _headset.Right.Device = new(Rigid.Identity.Shifted(0, 1.2f, -0.2f));
    Assert.InRange(Teleport(), 0.5f, 1.2f);
    Near.Equal(Geometry.Flat(Travel.Arc[^1]), Geometry.Flat(Head.Position), 1e-4f);
    Assert.Equal(0, Teleport());
    Assert.False(Travel.CanLand);

    float Teleport() {
      stick.ThumbstickY = 1;
      _headset.Until(() => Travel.IsAiming);
      Vector3 from = Head.Position;
      stick.ThumbstickY = 0;
      _headset.Step();
      return Vector3.Distance(from, Head.Position);
    }
  }

  [Fact]
  public void OwnFeetComeAlongOnATeleportBeforeTheServerKnows() {
    Body own = _headset.Room.Self!.Body!;
    Rigid foot = own.Joints[BodyJoint.Foot(Side.Left)];
    Travel.PlaySpace = new(new(4, 0, -2), Geometry.Yaw(2));
    _headset.Student.Refresh(_headset.Local);
    Near.Equal(Travel.PlaySpace * foot, own.Joints[BodyJoint.Foot(Side.Left)], 1e-4f);
  }

  [Fact]
  public void ABareHandTeleportsWithALongPinch() {
    HandTracking hand = _headset.Right;
    Travel.Place(_headset.Local.Head.Pose, Bench.Pose * new Vector3(0, 0, 20), 0);
    (hand.Kind, hand.HasController, hand.HasJoints) = (HandPoseKind.Wrist, false, true);
    Array.Fill(hand.Joints, hand.Device.Pose);
    SetGap(0.08f);
    Vector3 from = Head.Position;
    SetGap(0.01f);
    SetGap(0.08f);
    Assert.Equal(from, Head.Position);
    SetGap(0.01f);
    _headset.Until(() => Travel.IsAiming);
    SetGap(0.08f);
    Assert.True(Vector3.Distance(from, Head.Position) > 1);

    void SetGap(float gapM) {
      hand.Joints[HandModel.TipOf(1)] = hand.Device.Pose.Shifted(gapM, 0, 0);
      _headset.Step();
    }
  }

  [Fact]
  public void WalksUpToABenchAndTurnsInSteps() {
    Travel.Place(_headset.Local.Head.Pose, Bench.Pose * new Vector3(0, 0, 1.2f), Bench.Info.YawRad);
    _headset.Local.Hands[Side.Left].Controller.ThumbstickY = 1;
    _headset.Until(() => Bench.Covers(Head.Position, 0.15f));
    Frames.Run(30, _headset.Step);
    Assert.False(Bench.Covers(Head.Position, 0));
    Assert.True(Bench.Covers(Head.Position, 0.15f));

    _headset.Local.Hands[Side.Left].Controller.ThumbstickY = 0;
    Rigid before = Head;
    _headset.Right.Controller.ThumbstickX = 1;
    Frames.Run(5, _headset.Step);
    Near.Equal(before.TurnedBy(Geometry.Yaw(-MathF.PI / 6)), Head, 1e-4f);
  }
}
