// The page of apparatus.test.ts: the real renderer, on the hand-made bench.
import { PerspectiveCamera, Vector3 } from 'three';

import { RoomView } from '../../src/render/room_view';
import { BenchCamera } from '../../src/student/laptop/bench_camera';
import { apparatus, COLORS } from '../support/apparatus';
import { mirrorOf } from '../support/mirror_of';

const { room, bench } = mirrorOf(apparatus());
const view = new RoomView(document.querySelector('canvas')!, room);
view.resize(innerWidth, innerHeight);

/** Draws from `eye`, or as a laptop does, and counts the pixels that have each of the colours. */
function drawFrom(eye?: number[]) {
  const lens = new BenchCamera();
  lens.frame(bench);
  let camera = lens.place(bench.pose, innerWidth / innerHeight);
  if (eye) {
    camera = new PerspectiveCamera(60, innerWidth / innerHeight);
    camera.position.fromArray(eye);
    camera.lookAt(new Vector3(0.8, 1.2, 0));
  }
  view.draw(camera, 1);
  const gl = view.renderer.getContext();
  const bytes = new Uint8Array(4 * innerWidth * innerHeight);
  gl.readPixels(0, 0, innerWidth, innerHeight, gl.RGBA, gl.UNSIGNED_BYTE, bytes);
  const countOf = (color: number) =>
    bytes.filter(
      (_, at) =>
        at % 4 === 0 &&
        [16, 8, 0].every(
          (shift, part) => Math.abs(bytes[at + part] - ((color >> shift) & 0xff)) < 40,
        ),
    ).length;
  return {
    error: gl.getError(),
    triangles: view.renderer.info.render.triangles,
    fieldLine: countOf(COLORS.fieldLine),
    dots: countOf(COLORS.dots),
    trail: countOf(COLORS.trail),
  };
}

declare global {
  interface Window {
    drawFrom: typeof drawFrom;
  }
}
window.drawFrom = drawFrom;
