using System.Collections.Generic;
using UnityEngine;

namespace Kinelab.Components {
  /// <summary>Draws the benches, each in one draw call, and a floor.</summary>
  [AddComponentMenu("Kinelab/Lab View")]
  public sealed class LabView : SketchView {
    // Benches beyond this take turns, so that a whole class at work costs little more than one.
    const float NearM = 4;
    const int FarFramesPerDrawing = 4;

    [Tooltip("Turn it off if the scene has a floor of its own, at y = 0.")]
    public bool drawFloor = true;

    // What each bench's mesh shows.
    readonly List<(Bench? Bench, int Revision, int FontRevision, Language Language)> _shown = new();
    ((System.Numerics.Vector3, System.Numerics.Vector3) Extent, bool Wanted)? _floor;

    protected override void OnDisable() {
      base.OnDisable();
      _shown.Clear();
      _floor = null;
    }

    protected override void Draw(Student student) {
      RoomMirror room = student.Client.Room;
      DrawFloor(room);
      while (_shown.Count < room.Benches.Count) _shown.Add(default);
      for (int index = 0; index < _shown.Count; index++) {
        Bench? bench = index < room.Benches.Count ? room.Benches[index] : null;
        (Bench?, int, int, Language) wanted =
            (bench, bench?.Revision ?? 0, Font.Revision, Language);
        if (wanted == _shown[index]) continue;
        bool onlyMoved =
            bench == _shown[index].Bench && Font.Revision == _shown[index].FontRevision;
        if (onlyMoved && bench != null && !bench.Covers(student.Newest.Head.Pose.Position, NearM) &&
            (Time.frameCount + index) % FarFramesPerDrawing != 0) {
          continue;
        }
        _shown[index] = wanted;
        SketchMesh mesh = MeshAt(1 + index, "Kinelab bench");
        if (bench != null) BenchPainter.Paint(bench, mesh.Sketch, Font, Language);
        mesh.Show(Font);
      }
    }

    void DrawFloor(RoomMirror room) {
      var wanted = (FloorPainter.ExtentOf(room), drawFloor);
      if (wanted == _floor) return;
      _floor = wanted;
      SketchMesh mesh = MeshAt(0, "Kinelab floor");
      if (drawFloor) FloorPainter.PaintFloor(room, mesh.Sketch);
      mesh.Show(Font);
    }
  }
}
