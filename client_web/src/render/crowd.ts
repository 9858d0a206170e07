import { Group, MathUtils, Matrix4, Quaternion, Vector3 } from 'three';

import type { Avatar } from '../body/avatar';
import { type Pose, UNIT_Y } from '../body/geometry';
import { Joint, onSide, SIDES } from '../body/skeleton';
import { type Figure, triangleCount } from '../figure/figure';
import { groupColor } from '../room/groups';
import type { RoomMirror } from '../room/room_mirror';
import { FigureBatch, type Look } from './figure_batch';
import type { FlatBatch } from './flat_batch';
import { FACE_UP } from './shadows';

/** The people's share of a headset's 300,000 triangles an eye. */
const TRIANGLE_BUDGET = 200_000;
const MOST_NEAR = 16;
const NEAR_M = 7;
const FAINT_OPACITY = 0.25;
const AWAY_TAG = 0x6b7482;

export interface Viewpoint {
  eye: Pose;
  /** Whose head the eye is in, or 0. */
  firstPersonId: number;
  selectedId: number;
  /** People who are nearer than this are drawn see-through. */
  seeThroughWithinM: number;
}

interface Member extends Look {
  avatar: Avatar;
  name: string;
  distanceM: number;
}

export function lookOf(room: RoomMirror, personId: number): Look {
  const person = room.people.get(personId);
  return {
    personId,
    color: groupColor(person?.group ?? 0),
    away: person?.away ?? false,
    showHead: true,
  };
}

/** Draws everyone, with names and shadows. As many of the nearest as fit get the finer mesh. */
export class Crowd extends Group {
  private batches: Record<'near' | 'far' | 'faint', FigureBatch>;

  constructor(readonly figure: Figure) {
    super();
    this.batches = this.makeBatches(48);
  }

  /** Shadows go into `flats`, and names into `tags`. */
  paint(room: RoomMirror, view: Viewpoint, flats: FlatBatch, tags: FlatBatch): void {
    const members = membersInSight(room, view);
    if (members.length > this.batches.far.capacity) {
      for (const batch of Object.values(this.batches)) batch.release();
      this.batches = this.makeBatches(2 * members.length);
    }
    const { near, far, faint } = this.batches;
    const farCost = triangleCount(this.figure, 'far');
    const extraCost = Math.max(triangleCount(this.figure, 'near') - farCost, 1);
    const affordable = Math.floor((TRIANGLE_BUDGET - members.length * farCost) / extraCost);
    const nearCount = MathUtils.clamp(affordable, 1, MOST_NEAR);
    members.forEach((member, rank) => {
      const solid = rank < nearCount && member.distanceM < NEAR_M ? near : far;
      const isFaint = member.showHead && (member.away || member.distanceM < view.seeThroughWithinM);
      (isFaint ? faint : solid).push(member.avatar, member);
    });
    for (const batch of Object.values(this.batches)) batch.flush();

    for (const member of members.reverse()) {
      paintShadow(flats, member, !this.figure.tinted, member.personId === view.selectedId);
      const inTheWay = member.distanceM < view.seeThroughWithinM;
      if (member.showHead && !inTheWay) paintName(tags, member, view.eye);
    }
  }

  release(): void {
    this.removeFromParent();
    for (const batch of Object.values(this.batches)) batch.release();
  }

  private makeBatches(capacity: number): Crowd['batches'] {
    const batches = {
      near: new FigureBatch(this.figure, 'near', MOST_NEAR),
      far: new FigureBatch(this.figure, 'far', capacity),
      faint: new FigureBatch(this.figure, 'far', capacity, { opacity: FAINT_OPACITY }),
    };
    this.add(...Object.values(batches));
    return batches;
  }
}

/** Nearest first, without those who are well behind the viewer. */
function membersInSight(room: RoomMirror, { eye, firstPersonId }: Viewpoint): Member[] {
  const toEye = eye.inverse();
  const members: Member[] = [];
  for (const [personId, avatar] of room.avatars) {
    const seen = toEye.place(avatar.joint(Joint.head).position);
    const distanceM = seen.length();
    const own = personId === firstPersonId;
    // Someone who stands where the viewer does would fill the view with the inside of a head.
    if (!own && (seen.z > 2 || distanceM < 0.25)) continue;
    const name = room.people.get(personId)?.name ?? '';
    members.push({ ...lookOf(room, personId), showHead: !own, avatar, name, distanceM });
  }
  return members.sort((a, b) => a.distanceM - b.distanceM);
}

function paintShadow(flats: FlatBatch, member: Member, ringed: boolean, selected: boolean): void {
  const { avatar, color } = member;
  const { x, z } = avatar.joint(Joint.hips).position;
  flats.on(new Vector3(0, 0.003, 0), FACE_UP);
  flats.disc(x, -z, 0.95, 0x1c1408, { opacity: 0.28, blur: 0.45 });
  for (const side of SIDES) {
    const toes = avatar.joint(onSide(Joint.toes, side)).position;
    const foot = toes.clone().lerp(avatar.joint(onSide(Joint.foot, side)).position, 0.5);
    const opacity = 0.35 * (1 - MathUtils.smoothstep(foot.y, 0.05, 0.3));
    flats.disc(foot.x, -foot.z, 0.36, 0x1c1408, { opacity, blur: 0.18 });
  }
  if (ringed) flats.disc(x, -z, 0.8, color, { rim: 0.05 });
  if (selected) flats.disc(x, -z, 1.1, 0xffffff, { rim: 0.07 });
}

function paintName(
  flats: FlatBatch,
  { avatar, name, color, away, distanceM }: Member,
  eye: Pose,
): void {
  // It grows with distance, so that it can be read from across the room.
  const height = MathUtils.clamp(0.035 + 0.015 * distanceM, 0.05, 0.36);
  const position = avatar.joint(Joint.head).position.clone();
  position.y += 0.29 + height / 2;
  // Parallel to the screen but upright in the room, so that a tilted head does not tilt the names.
  const backward = new Vector3(0, 0, 1).applyQuaternion(eye.rotation);
  const up = Math.abs(backward.y) > 0.95 ? UNIT_Y.clone().applyQuaternion(eye.rotation) : UNIT_Y;
  const facing = new Quaternion().setFromRotationMatrix(
    new Matrix4().lookAt(backward, new Vector3(), up),
  );
  const length = flats.atlas.line(name).width;
  const size = height * Math.min(0.85, 7 / length);
  const opacity = away ? 0.55 : 1;
  flats.on(position, facing);
  const pill = { radius: height / 2, opacity: 0.86 * opacity };
  flats.rectangle(0, 0, length * size + 1.4 * height, height, 0x1b2330, pill);
  flats.disc((-length * size) / 2 - 0.2 * height, 0, 0.56 * height, away ? AWAY_TAG : color);
  flats.text(name, 0.26 * height, 0, size, 0xffffff, { opacity });
}
