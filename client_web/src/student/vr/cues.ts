// The small things that are painted over the room in a headset. All poses are in the room.

import { Matrix4, Quaternion, type Vector3 } from 'three';

import type { Pose } from '../../body/geometry';
import { FACE_UP } from '../../render/shadows';
import type { FlatBatch } from '../../render/flat_batch';
import { text } from '../text';
import { ACCENT } from './panel';
import type { Arc } from './travel';

const WARNING = 0xffc14d;
const FORBIDDEN = 0xe6553f;

/** A line through the air, turned to face the eye. */
export function paintBeam(
  flats: FlatBatch,
  eye: Pose,
  [from, to]: Vector3[],
  color: number,
  widthM: number,
): void {
  const along = to.clone().sub(from).normalize();
  const across = eye.position.clone().sub(from).cross(along).normalize();
  const basis = new Matrix4().makeBasis(along, across, along.clone().cross(across));
  flats.on(from, new Quaternion().setFromRotationMatrix(basis));
  flats.line(0, 0, from.distanceTo(to), 0, widthM, color, 0.85);
}

export function paintArc(flats: FlatBatch, eye: Pose, { points, allowed }: Arc): void {
  const color = allowed ? ACCENT : FORBIDDEN;
  for (let end = 1; end < points.length; end++) {
    paintBeam(flats, eye, points.slice(end - 1, end + 1), color, 0.006 + 0.0008 * end);
  }
  flats.on(points[points.length - 1], FACE_UP);
  flats.disc(0, 0, 0.55, color, { opacity: 0.25 });
  flats.disc(0, 0, 0.55, color, { rim: 0.035 });
}

/** One line, at `place` or else near the top of the view. */
export function paintStatus(flats: FlatBatch, eye: Pose, status: string, place?: Pose): void {
  const length = flats.atlas.line(status).width;
  const height = Math.min(0.05, 1.1 / length);
  flats.on(place?.position ?? eye.place({ x: 0, y: 0.2, z: -1.2 }), (place ?? eye).rotation);
  flats.rectangle(0, 0, (length + 1.4) * height, 1.6 * height, 0x161c27, {
    radius: 0.8 * height,
    opacity: 0.92,
  });
  flats.text(status, 0, 0, height, WARNING);
}

/** A dial that fills while the student looks at their palm. */
export function paintPalmDial(flats: FlatBatch, eye: Pose, wrist: Pose, progress: number): void {
  flats.on(wrist.place({ x: 0, y: -0.05, z: -0.06 }), eye.rotation);
  flats.disc(0, 0, 0.07, 0x161c27, { opacity: 0.9 });
  flats.disc(0, 0, 0.07 * Math.min(progress, 1), ACCENT);
  flats.text(text.menu, 0, 0, 0.02, 0xffffff);
}

/** Darkens the whole view. A jump is easier on the stomach behind a blink. */
export function paintBlink(flats: FlatBatch, eye: Pose, opacity: number): void {
  flats.on(eye.place({ x: 0, y: 0, z: -0.2 }), eye.rotation).rectangle(0, 0, 3, 3, 0, { opacity });
}
