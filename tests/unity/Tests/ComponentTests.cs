using Google.Protobuf;
using Kinelab.Components;
using Kinelab.Samples;
using StandIns;
using UnityEngine.XR;
using UnityEngine.XR.Hands;
using Engine = UnityEngine;

namespace Kinelab.Tests;

/// <summary>The components against a real server, on stand-ins for Unity.</summary>
public sealed class ComponentTests : IDisposable {
  readonly TestServer _server = new();

  public ComponentTests() {
    Player.Reset();
    Player.CreateHttpHandler = () => new CleartextHandler();
  }

  static Student Student => All<KinelabConnection>().Single().Student!;

  // On a busy machine, the first attempt to connect may run out of time.
  static IEnumerable<string> Complaints =>
      Player.Log.Where(line => !line.Contains("Unreachable") && !line.Contains("ConnectionLost"));

  public void Dispose() {
    Player.Reset();
    _server.Dispose();
    Frames.Until(() => { }, () => CleartextHandler.Open == 0);
  }

  static IEnumerable<T> All<T>() =>
      Player.Objects.Select(found => found.GetComponent<T>()).OfType<T>();

  static int VerticesOf(string name) =>
      All<Engine.MeshFilter>().Where(filter => filter.gameObject.name == name)
          .Sum(filter => filter.sharedMesh.vertexCount);

  static void Until(Func<bool> done) => Frames.Until(Player.RunFrame, done);

  static void Set<T>(XRNode node, InputFeatureUsage<T> usage, T value) =>
      Player.Features[(node, usage.name)] = value!;

  static void Track(XRNode node, Engine.Vector3 position) {
    bool head = node == XRNode.CenterEye;
    Set(node, CommonUsages.trackingState,
        InputTrackingState.Position | InputTrackingState.Rotation);
    Set(node, CommonUsages.isTracked, true);
    Set(node, head ? CommonUsages.centerEyePosition : CommonUsages.devicePosition, position);
    Set(node, head ? CommonUsages.centerEyeRotation : CommonUsages.deviceRotation, new(0, 0, 0, 1));
  }

  static Engine.Animator MakeModel() {
    string[] names = [
      "Hips", "Spine", "Chest", "UpperChest", "Neck", "Head",
      .. Sided("Shoulder", "UpperArm", "LowerArm", "Hand"),
      .. Sided("UpperLeg", "LowerLeg", "Foot", "Toes"),
    ];
    var model = new Engine.Animator();
    foreach ((string name, Rigid? rest) in names.Zip(Models.Odd(out _))) {
      if (rest is Rigid pose) {
        Player.AddBone(model, System.Enum.Parse<Engine.HumanBodyBones>(name)).SetRoomPose(pose);
      }
    }
    return model;

    static string[] Sided(params string[] bones) =>
        [.. bones.Select(bone => "Left" + bone), .. bones.Select(bone => "Right" + bone)];
  }

  void StartSample(bool pretend = true, Engine.Animator? model = null,
                   string code = TestServer.Code) {
    Classroom sample = new Engine.GameObject("Classroom").AddComponent<Classroom>();
    (sample.server, sample.joinCode, sample.pretendInEditor, sample.model) =
        (_server.Address, code, pretend, model);
    Player.Send("Start");
    Until(
        () => Student.Client.Room.Self?.Body != null || Student.Client.State == ClientState.Ended);
  }

  [Fact]
  public void TheSampleShowsABodyAtABench() {
    StartSample();
    Assert.All(["Kinelab people", "Kinelab bench", "Kinelab floor"],
               name => Assert.True(VerticesOf(name) > 100));
    Assert.Equal(0, VerticesOf("Kinelab guide"));
    Rigid camera = Engine.Camera.main.transform.GetRoomPose();
    Near.Equal(Student.Client.Room.Self!.Body!.Eyes, camera, 1e-4f);
    Assert.True(Student.Client.Room.Benches[0].Covers(camera.Position, 1));
    Assert.Empty(Complaints);
  }

  [Fact]
  public void ADisplayIsDrawnOnAFloorUntilItIsRemoved() {
    StartSample();
    RoomMirror room = Student.Client.Room;
    (int benches, int floor) = (VerticesOf("Kinelab bench"), VerticesOf("Kinelab floor"));
    Tell(new() { Benches = { DisplayAt(1000, 1) } });
    Assert.True(VerticesOf("Kinelab bench") > benches);
    Assert.Equal(floor, VerticesOf("Kinelab floor"));
    Tell(new() { Benches = { DisplayAt(1001, 40) }, RemovedBenchIds = { 1000 } });
    Assert.True(VerticesOf("Kinelab floor") > floor);
    Tell(new() { RemovedBenchIds = { 1001 } });
    Assert.Equal((benches, floor), (VerticesOf("Kinelab bench"), VerticesOf("Kinelab floor")));

    void Tell(SceneUpdate scene) {
      var response = new SessionResponse { ServerTimeS = room.SentS, Scene = scene };
      room.Apply(response.ToByteArray(), Client.NowS);
      Player.RunFrame();
    }

    static BenchUpdate DisplayAt(uint id, float x) => new() {
      BenchId = id,
      Info = new() { Position = new() { X = x } },
      Nodes = { new Node { Id = 1, Kind = NodeKind.Box, Size = new() { X = 1, Y = 1, Z = 1 } } },
    };
  }

  [Fact]
  public void AWrongCodeIsShownInTheHeadset() {
    StartSample(code: "WRONG");
    Assert.True(VerticesOf("Kinelab guide") > 100);
    Assert.Contains("WrongCode", Assert.Single(Complaints));
  }

  [Fact]
  public void AControllerOfUnitysInputGrabsABlockAndIsShaken() {
    Track(XRNode.CenterEye, new(0, 1.4f, 0));
    Track(XRNode.RightHand, new(0.1f, 1, 0.25f));
    StartSample(pretend: false);
    Bench bench = Student.Client.Room.Benches[0];
    PlacedNode block = bench.Nodes.Single(placed => placed.Node.Name == "block_b");
    All<KinelabConnection>().Single().transform.SetRoomPose(
        bench.Pose.Shifted(block.Origin.X - 0.1f, 0, block.Origin.Z + 0.25f));
    Track(XRNode.RightHand, new(0.1f, block.Origin.Y, 0.25f));
    uint settled = Student.Client.Room.Answer.FrameNumber + 40;
    Until(() => Student.Client.Room.Answer.FrameNumber > settled);
    Set(XRNode.RightHand, CommonUsages.grip, 1);
    Until(() => block.Node.Hold != null && Player.Vibrated.Contains(XRNode.RightHand));
    Set(XRNode.RightHand, CommonUsages.grip, 0);
    Until(() => block.Node.Hold == null);
  }

  [Fact]
  public void BareHandsArriveInOpenXrsOrderAndRecenteringMovesNobody() {
    Track(XRNode.CenterEye, new(0, 1.6f, 0));
    for (int id = 1; id <= HandModel.JointCount; id++) {
      Player.LeftJoints[(XRHandJointID)id] =
          new() { position = new(0, 1, id / 100f), rotation = new(0, 0, 0, 1) };
    }
    StartSample(pretend: false);
    HandTracking hand = Student.Newest.Hands[Side.Left];
    Rigid toLocal = Student.Newest.PlaySpace.Inverse();
    Near.Equal(new(0, 1, -(int)XRHandJointID.Wrist / 100f), toLocal * hand.Device.Pose.Position,
               1e-4f);
    Near.Equal(new(0, 1, -(int)XRHandJointID.Palm / 100f), toLocal * hand.Joints[0].Position,
               1e-4f);
    Near.Equal(new(0, 1, -(int)XRHandJointID.IndexTip / 100f),
               toLocal * hand.Joints[HandModel.TipOf(1)].Position, 1e-4f);

    Rigid before = Student.Newest.Head.Pose;
    Track(XRNode.CenterEye, new(1, 1.6f, 2));
    Player.Recenter();
    Player.RunFrame();
    Near.Equal(before, Student.Newest.Head.Pose, 1e-4f);
  }

  [Fact]
  public void HumanoidsComeAndGoWithTheirPeople() {
    using Headset other = new Headset(_server.Address).Joined();
    StartSample(model: MakeModel());
    Frames.Until(() => {
      other.Step();
      Player.RunFrame();
    }, () => All<HumanoidDriver>().Count() == 2);
    foreach (Member member in Student.Client.Room.Members) {
      Engine.Animator model = All<Engine.Animator>().Single(found => found.name == member.Row.Name);
      Rigid hand = model.GetBoneTransform(Engine.HumanBodyBones.LeftHand).GetRoomPose();
      Near.Equal(member.Body!.Joints[BodyJoint.Hand(Side.Left)].Position, hand.Position, 1e-4f);
    }
    other.Client.Leave();
    Until(() => All<HumanoidDriver>().Count() == 1);
  }

  [Fact]
  public void AModelThatIsNoHumanoidIsReportedAndAFigureDrawn() {
    StartSample(model: new());
    Frames.Run(3, Player.RunFrame);
    Assert.Contains("Humanoid", Assert.Single(Complaints));
    Assert.True(VerticesOf("Kinelab people") > 100);
  }

  [Fact]
  public void NothingStaysOpenOnPauseReloadOrQuit() {
    using Headset watcher = new Headset(_server.Address).Joined();
    StartSample();
    uint id = Student.Client.Room.Welcome.PersonId;

    Player.Send("OnApplicationPause", [true]);
    watcher.Until(
        () => CleartextHandler.Open == 1 && watcher.Room.FindMember(id)?.Row.Away == true);
    Player.Send("OnApplicationPause", [false]);
    Until(() => Student.Client.State == ClientState.Joined);

    Player.AnnounceReload();
    Engine.GameObject rig = All<KinelabConnection>().Single().gameObject;
    rig.SetActive(false);
    watcher.Until(() => CleartextHandler.Open == 1);
    Assert.Empty(All<Engine.MeshFilter>());
    rig.SetActive(true);
    Until(() => Student.Client.State == ClientState.Joined);
    Assert.Equal((true, id),
                 (Student.Client.Room.Welcome.Resumed, Student.Client.Room.Welcome.PersonId));

    Player.Send("OnApplicationQuit");
    watcher.Until(() => CleartextHandler.Open == 1 && watcher.Room.FindMember(id) == null);
  }
}
