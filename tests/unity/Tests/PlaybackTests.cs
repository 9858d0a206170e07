using System.Text.Json;
using System.Text.Json.Nodes;
using Google.Protobuf;

namespace Kinelab.Tests;

/// <summary>Plays the playback vectors, as the C++ and TypeScript clients' tests do.</summary>
public class PlaybackTests {
  static readonly JsonNode All = JsonNode.Parse(
      File.ReadAllText(Path.Combine(Paths.Root, "tests/common/playback/vectors.json")))!;

  public static TheoryData<string> Names =>
      [.. All["cases"].Items().Select(each => (string)each["name"]!)];

  [Theory]
  [MemberData(nameof(Names))]
  public void ACaseIsShownAsTheReferenceShowsIt(string name) {
    var room = new RoomMirror();
    JsonNode played = All["cases"].Items().Single(each => (string)each["name"]! == name);
    foreach (JsonNode step in played["steps"].Items()) {
      double clientS = (double)step["client_s"]!;
      if (step["shown"] is not JsonNode expected) {
        room.Apply([.. step["response"].Items().SelectMany(Encode)], clientS);
        continue;
      }
      room.Play(clientS, null);
      object shown = PictureOf(room, clientS, expected["mode_tables"].Items());
      AssertAlike(expected, JsonSerializer.SerializeToNode(shown)!, clientS);
    }
  }

  static byte[] Encode(JsonNode part) =>
      SessionResponse.Parser.ParseJson(part.ToJsonString()).ToByteArray();

  static float[] ListOf(Vector3 vector) => [vector.X, vector.Y, vector.Z];

  static float LowestHz(ModeTable? table) => table?.FrequenciesHz[0] ?? 0;

  static object PictureOf(Bench bench) => new {
    id = bench.Id,
    position = ListOf(bench.Pose.Position),
    shown_s = bench.ShownS,
    run_time_s = bench.RunTimeS,
    nodes = bench.Nodes.Select(placed => new {
      id = placed.Node.Id,
      visible = placed.Visible,
      origin = ListOf(placed.Origin),
      vector = ListOf(placed.Vector),
      angle_rad = placed.AngleRad,
      x_and_y_axes = new[] { Vector3.UnitX, Vector3.UnitY }
          .Select(axis => ListOf(placed.Rotation.Turn(axis))),
      speed_m_s = placed.Velocity.Length(),
    }),
    rows = Enumerable.Range(0, bench.Samples.RowCount).Select(
        row => Enumerable.Range(0, bench.Samples.ColumnCount)
            .Select(column => bench.Samples[row, (uint)column])),
    row = bench.Row,
  };

  static object PictureOf(RoomMirror room, double clientS, JsonNode[] tablesAskedFor) {
    Member[] members = [.. room.Members.OrderBy(member => member.Row.Id)];
    return new {
      server_time_s = room.Clock.ServerTime(clientS),
      round_trip_s = room.Clock.RoundTripS,
      own_id = room.Welcome.PersonId,
      roster = members.Select(member => new { id = member.Row.Id, name = member.Row.Name }),
      avatars = members.Where(member => member.Body != null).Select(member => new {
        id = member.Row.Id,
        hips = ListOf(member.Body!.Joints[BodyJoint.Hips].Position),
      }),
      benches = room.Benches.Select(PictureOf),
      mode_tables = tablesAskedFor.Select(table => (uint)table["id"]!)
          .Select(id => new { id, hz = LowestHz(room.FindModeTable(id)) }),
      contact_count = room.Scene.UnheardContacts.Count,
      oldest_contacts = room.Scene.UnheardContacts.Take(4).Select(contact => new {
        server_time_s = contact.Event.ServerTimeS,
        tables_hz = new[] { contact.First, contact.Second }
            .Take(contact.Event.Sound.TableIds.Second == 0 ? 1 : 2).Select(LowestHz),
      }),
    };
  }

  static void AssertAlike(JsonNode expected, JsonNode actual, double clientS) {
    string fault = $"at {clientS} s, {expected.GetPath()} is {actual}, not {expected}";
    if (expected is JsonObject fields) {
      Assert.True(fields.Count == actual.AsObject().Count, fault);
      foreach ((string name, JsonNode? value) in fields) {
        AssertAlike(value!, actual[name]!, clientS);
      }
    } else if (expected is JsonArray items) {
      Assert.True(items.Count == actual.AsArray().Count, fault);
      Assert.All(items, (item, index) => AssertAlike(item!, actual[index]!, clientS));
    } else if (expected.GetValueKind() == JsonValueKind.Number) {
      Assert.True(Math.Abs((double)expected - (double)actual) <= (double)All["tolerance"]!, fault);
    } else {
      Assert.True(JsonNode.DeepEquals(expected, actual), fault);
    }
  }
}
