using System;
using System.Numerics;

namespace Kinelab {
  /// <summary>Draws the floor, and a teleport onto it.</summary>
  public static class FloorPainter {
    const float MarginM = 6;
    const float TileM = 2;
    const float JointM = 0.02f;

    /// <summary>The corners of the box that holds the room's origin and every bench's.</summary>
    public static (Vector3 Least, Vector3 Most) ExtentOf(RoomMirror room) {
      (Vector3 least, Vector3 most) = (Vector3.Zero, Vector3.Zero);
      for (int index = 0; index < room.Benches.Count; index++) {
        least = Vector3.Min(least, room.Benches[index].Pose.Position);
        most = Vector3.Max(most, room.Benches[index].Pose.Position);
      }
      return (least, most);
    }

    /// <summary>Tiles, from the room's origin to well beyond the farthest bench.</summary>
    public static void PaintFloor(RoomMirror room, Sketch sketch) {
      (Vector3 least, Vector3 most) = ExtentOf(room);
      var tile = new Vector3(TileM - JointM, JointM, TileM - JointM);
      for (float x = MathF.Floor(least.X - MarginM); x <= most.X + MarginM; x += TileM) {
        for (float z = MathF.Floor(least.Z - MarginM); z <= most.Z + MarginM; z += TileM) {
          Shape.Box.Draw(sketch, Rigid.Identity.At(new(x, -JointM / 2, z)), tile, 0xb9b2a4);
        }
      }
    }

    public static void PaintTeleport(Travel travel, Sketch sketch) {
      if (!travel.IsAiming) return;
      uint color = travel.CanLand ? Palette.Yes : Palette.No;
      for (int point = 1; point < travel.Arc.Length; point++) {
        Shape.Capsule.DrawBetween(sketch, travel.Arc[point - 1], travel.Arc[point], 0.015f, color);
      }
      Shape.Cylinder.Draw(sketch, Rigid.Identity.At(travel.Arc[^1]), new(0.5f, 0.02f, 0.5f), color);
    }
  }
}
