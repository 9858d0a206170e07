import { type Node, NodeKind } from '../../generated/scene_pb';
import type { Film } from './film_view';

const writtenKinds = [NodeKind.LABEL, NodeKind.BUTTON, NodeKind.KNOB, NodeKind.CHART];
const furnitureNames = /^(panel$|post_(left|right)$|toolbox|notebook)/;
/** What is drawn on the board is within this distance of its middle plane. */
const boardDepthM = 0.06;

/**
 * Hides the boards, the control panel and all writing in a film. They look alike at every bench, and
 * in a small picture they would crowd out the apparatus.
 */
export function keepOnlyApparatus(film: Film): void {
  const nodes = film.frames.flatMap(({ benches }) => benches.flatMap((bench) => bench.nodes));
  const board = nodes.find(({ name }) => name === 'board');
  const isOnBoard = ({ position, parentId, handle }: Node) =>
    !!(board?.position && board.size && position && !parentId && !handle) &&
    Math.abs(position.z - board.position.z) < boardDepthM &&
    position.y > board.position.y - board.size.y / 2;
  const hasTable = nodes.some(({ name }) => name === 'table');
  for (const node of nodes) {
    const carriesPanel = !hasTable && /^leg_(left|right)$/.test(node.name);
    node.hidden ||=
      writtenKinds.includes(node.kind) ||
      furnitureNames.test(node.name) ||
      carriesPanel ||
      isOnBoard(node);
  }
}
