import { Box3 } from 'three';

import { NodeKind } from '../../generated/scene_pb';
import type { BenchMirror } from '../../room/bench_mirror';
import { boundsOf } from '../../student/benches';

const solidKinds = [NodeKind.BOX, NodeKind.SPHERE, NodeKind.CYLINDER];

/**
 * The box in bench space round the solids as they were last placed. Legs and stands are left out,
 * since nobody needs to see them down to the floor.
 */
export function solidBounds(bench: BenchMirror): Box3 {
  const whole = new Box3();
  for (const placed of bench.placed.values()) {
    if (!placed.drawable || !solidKinds.includes(placed.node.kind)) continue;
    const bounds = boundsOf(placed);
    const isStand = bounds.min.y < 0.05 && bounds.max.y > 0.5;
    if (!isStand) whole.union(bounds);
  }
  return whole;
}
