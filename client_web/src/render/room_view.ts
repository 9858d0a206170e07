import {
  Box3,
  type Camera,
  Color,
  DirectionalLight,
  HemisphereLight,
  type Raycaster,
  Scene,
  Vector3,
  WebGLRenderer,
} from 'three';

import type { Avatar } from '../body/avatar';
import { Pose } from '../body/geometry';
import { Joint } from '../body/skeleton';
import { makeDefaultFigure } from '../figure/default_figure';
import type { Figure } from '../figure/figure';
import { loadSchoolFigure } from '../figure/school_figure';
import type { PlacedNode } from '../room/bench_mirror';
import type { RoomMirror } from '../room/room_mirror';
import type { SceneLanguage } from '../room/scene_text';
import { Speaker } from '../sound/speaker';
import { BenchPainter } from './bench_painter';
import { Crowd, lookOf } from './crowd';
import { FlatBatch } from './flat_batch';
import { Mirror } from './mirror';
import { TextAtlas } from './text_atlas';
import { WallsAndFloor } from './walls_and_floor';

/** Two triangles each. Far text and far lines are thinned, so a room of benches stays below it. */
const MOST_FLATS = 32_000;
/** From the outermost benches to the walls. */
const AISLE_M = 3;

/** Moves a pose that looks down along its view, until the tables' height is 1.5 m ahead. */
function nearTables({ position, rotation }: Pose): Pose {
  const ahead = new Vector3(0, 0, -1).applyQuaternion(rotation);
  const wayM = ahead.y < -0.1 ? Math.max((1 - position.y) / ahead.y - 1.5, 0) : 0;
  return new Pose(ahead.multiplyScalar(wayM).add(position), rotation);
}

/** The one renderer, for the console, a laptop and a headset. */
export class RoomView {
  readonly renderer: WebGLRenderer;
  readonly scene = new Scene();
  language: SceneLanguage = 'en';
  /** Whose head and name to hide, because the camera is in their eyes. 0 for nobody. */
  firstPersonId = 0;
  /** Who has a ring round their feet. 0 for nobody. */
  selectedId = 0;
  /** People who are nearer to the camera than this are drawn see-through, without a name. */
  seeThroughWithinM = 0;
  /** The nodes that a hand or the mouse could work now. */
  readonly lit = new Set<PlacedNode>();
  /** Where a mirror stands on the floor, facing +Z. It shows the first person. */
  mirrorAt: Pose | undefined;
  /** A page may paint here before each frame. It is seen through everything. */
  readonly overlay: FlatBatch;
  /** Off at first. */
  readonly speaker: Speaker;
  /** The ears go ahead of a far camera, to just before the table at which it looks. */
  listensClosely = false;

  private readonly atlas = new TextAtlas();
  private readonly flats = new FlatBatch(this.atlas, MOST_FLATS);
  private readonly tags = new FlatBatch(this.atlas, 3000);
  private readonly benches = new BenchPainter(this.flats);
  private readonly wallsAndFloor = new WallsAndFloor();
  private crowd = new Crowd(makeDefaultFigure());
  private mirror = new Mirror(this.crowd.figure);

  constructor(
    canvas: HTMLCanvasElement,
    private readonly room: RoomMirror,
    { antialias = true } = {},
  ) {
    this.renderer = new WebGLRenderer({ canvas, antialias, powerPreference: 'high-performance' });
    this.speaker = new Speaker(room);
    this.overlay = new FlatBatch(this.atlas, 2000);
    this.overlay.material.depthTest = false;
    this.tags.renderOrder = 1;
    this.overlay.renderOrder = 2;
    const [sun, fill] = [new DirectionalLight(0xfff4e4, 1.35), new DirectionalLight(0xe6efff, 0.6)];
    sun.position.set(0.5, 1, 0.75);
    fill.position.set(-0.5, 0.35, -0.8);
    this.scene.background = new Color(0xdde3ea);
    this.scene.add(new HemisphereLight(0xffffff, 0xb9a58c, 2), sun, fill);
    this.scene.add(this.wallsAndFloor, this.benches, this.crowd, this.mirror);
    this.scene.add(this.flats, this.tags, this.overlay);
  }

  get figure(): Figure {
    return this.crowd.figure;
  }

  /** In CSS pixels. */
  resize(width: number, height: number): void {
    this.renderer.setSize(width, height, false);
  }

  /**
   * Uses the school's own model, if the server has one. If that cannot be used, this rejects with
   * the reason and keeps the default figure.
   */
  async loadSchoolModel(): Promise<void> {
    const figure = await loadSchoolFigure('/avatar');
    if (figure) this.useFigure(figure);
  }

  useFigure(figure: Figure): void {
    this.crowd.release();
    this.mirror.release();
    this.crowd = new Crowd(figure);
    this.mirror = new Mirror(figure);
    this.scene.add(this.crowd, this.mirror);
  }

  /** `own` is the viewer's own body, if they have one. */
  draw(camera: Camera, nowS: number, own?: Avatar): void {
    const { room, firstPersonId, selectedId, seeThroughWithinM } = this;
    const eye = new Pose();
    camera.getWorldPosition(eye.position);
    camera.getWorldQuaternion(eye.rotation);
    room.play(nowS, own);
    this.speaker.advance(this.listensClosely ? nearTables(eye) : eye);
    this.wallsAndFloor.fit(this.floorArea());
    for (const bench of room.benches.values()) {
      this.benches.paint(bench, eye.position, this.language, this.lit);
    }
    this.crowd.paint(
      room,
      { eye, firstPersonId, selectedId, seeThroughWithinM },
      this.flats,
      this.tags,
    );
    this.mirror.visible = this.mirrorAt !== undefined;
    if (this.mirrorAt) {
      this.mirror.paint(
        this.mirrorAt,
        room.avatars.get(firstPersonId),
        lookOf(room, firstPersonId),
      );
    }
    for (const batch of [this.benches, this.flats, this.tags, this.overlay]) batch.flush();
    this.renderer.render(this.scene, camera);
    this.atlas.tidy();
  }

  /** As last drawn. It looks along -Z, like a camera. */
  eyesOf(personId: number): Pose | undefined {
    return this.room.avatars.get(personId)?.eyes();
  }

  /** The nearest person that the ray passes through. */
  personAt({ ray }: Raycaster): number | undefined {
    let nearest: { id?: number; distanceM: number } = { distanceM: Infinity };
    for (const [id, avatar] of this.room.avatars) {
      const top = avatar.joint(Joint.head).position.clone();
      const bottom = avatar.joint(Joint.hips).position.clone().setY(0.2);
      const distanceM = ray.origin.distanceTo(top);
      const hit = id !== this.firstPersonId && ray.distanceSqToSegment(bottom, top) < 0.3 ** 2;
      if (hit && distanceM < nearest.distanceM) nearest = { id, distanceM };
    }
    return nearest.id;
  }

  /** Round the benches, the places in front of them, and the origin. */
  extent(): Box3 {
    const extent = new Box3(new Vector3(-1, 0, -1), new Vector3(1, 2.3, 1));
    for (const { pose } of this.room.benches.values()) {
      for (const x of [-1.3, 1.3]) {
        for (const z of [-0.6, 1.6]) extent.expandByPoint(pose.place({ x, y: 0, z }));
      }
    }
    return extent;
  }

  /** From wall to wall. */
  floorArea(): Box3 {
    return this.extent().expandByVector(new Vector3(AISLE_M, 0, AISLE_M));
  }
}
