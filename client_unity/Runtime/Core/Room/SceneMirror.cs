using System;
using System.Collections.Generic;
using Kinelab.V1;

namespace Kinelab {
  /// <summary>What a client knows of the lab: its benches, and how they sound.</summary>
  sealed class SceneMirror {
    const int MostUnheardContacts = 256;

    readonly Dictionary<uint, ModeTable> _modeTables = new();

    /// <summary>By id, so that the displays come last.</summary>
    public List<Bench> Benches { get; } = new();
    /// <summary>
    /// The newest that have a sound, in order. Each holds on to its tables, which may be removed
    /// before it is due. The soundscape takes them off.
    /// </summary>
    public List<(LabEvent Event, ModeTable? First, ModeTable? Second)> UnheardContacts { get; } =
        new(MostUnheardContacts);

    public ModeTable? FindModeTable(uint id) => _modeTables.GetValueOrDefault(id);

    public Bench? FindBench(uint id) {
      foreach (Bench bench in Benches) {
        if (bench.Id == id) return bench;
      }
      return null;
    }

    /// <summary>Takes the scene of an encoded SessionResponse, and reports its events.</summary>
    public void Apply(ReadOnlySpan<byte> response, bool welcomed, double arrivalS,
                      Action<LabEvent>? report) {
      var start = new SceneFieldReader(response);
      for (SceneFieldReader scene = start; scene.Find(SceneUpdate.ReplaceFieldNumber);) {
        if (!scene.Field.AsBool) continue;
        Benches.Clear();
        UnheardContacts.Clear();
        // A stream that starts from nothing never removes the tables of the one before it.
        if (welcomed) _modeTables.Clear();
      }
      for (SceneFieldReader scene = start; scene.Find(SceneUpdate.ModeTablesFieldNumber);) {
        ModeTable table = ModeTable.Parser.ParseFrom(scene.Field.Bytes);
        _modeTables[table.Id] = table;
      }
      for (SceneFieldReader scene = start; scene.Find(SceneUpdate.BenchesFieldNumber);) {
        UpdateBench(scene.Field.Bytes, arrivalS);
      }
      SceneUpdate? removals = ParseIfRemoving(response);
      if (removals != null) RemoveBenches(removals);
      for (SceneFieldReader scene = start; scene.Find(SceneUpdate.EventsFieldNumber);) {
        var happened = new LabEvent(scene.Field.Bytes);
        KeepIfHeard(happened);
        report?.Invoke(happened);
      }
      if (removals == null) return;
      foreach (uint id in removals.RemovedModeTableIds) _modeTables.Remove(id);
    }

    // Removals come seldom, so the generated parser may read them, packed or not.
    static SceneUpdate? ParseIfRemoving(ReadOnlySpan<byte> response) =>
        new SceneFieldReader(response).Find(SceneUpdate.RemovedBenchIdsFieldNumber) ||
        new SceneFieldReader(response).Find(SceneUpdate.RemovedModeTableIdsFieldNumber)
            ? SessionResponse.Parser.ParseFrom(response).Scene
            : null;

    void UpdateBench(ReadOnlySpan<byte> update, double arrivalS) {
      var field = new FieldReader(update);
      uint id = field.Find(BenchUpdate.BenchIdFieldNumber) ? field.AsUint : 0;
      int index = 0;
      while (index < Benches.Count && Benches[index].Id < id) index++;
      if (index == Benches.Count || Benches[index].Id != id) Benches.Insert(index, new(id));
      Benches[index].Apply(update, arrivalS);
    }

    void RemoveBenches(SceneUpdate scene) =>
        Benches.RemoveAll(bench => scene.RemovedBenchIds.Contains(bench.Id));

    void KeepIfHeard(in LabEvent happened) {
      (uint first, uint second) = happened.Sound.TableIds;
      if (first == 0) return;
      if (UnheardContacts.Count == MostUnheardContacts) UnheardContacts.RemoveAt(0);
      UnheardContacts.Add((happened, FindModeTable(first), FindModeTable(second)));
    }
  }
}
