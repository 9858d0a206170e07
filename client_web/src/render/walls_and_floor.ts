// The room round the benches. Its light is painted on, so it costs two draw calls and no shading.
// Every surface is seen from inside only, so a camera outside looks in as into a doll's house.

import {
  type Box3,
  type BufferGeometry,
  CanvasTexture,
  Color,
  Float32BufferAttribute,
  Group,
  MathUtils,
  Matrix4,
  Mesh,
  MeshBasicMaterial,
  PlaneGeometry,
  RepeatWrapping,
  SRGBColorSpace,
} from 'three';
import { mergeGeometries } from 'three/addons/utils/BufferGeometryUtils.js';

const HEIGHT_M = 3.6;
const FLOOR_TILE_M = 3.2;
const BAY_M = 3;

function makeBoards(): CanvasTexture {
  const [sidePx, boards] = [512, 16];
  const canvas = document.createElement('canvas');
  canvas.width = canvas.height = sidePx;
  const context = canvas.getContext('2d');
  const widthPx = sidePx / boards;
  for (let board = 0; context && board < boards; board++) {
    const startPx = ((board * 7) % boards) * widthPx;
    for (let piece = -2; piece < 2; piece++) {
      const shade = MathUtils.seededRandom(2 * board + (piece & 1) + 1);
      const [x, y] = [startPx + (piece * sidePx) / 2, board * widthPx];
      context.fillStyle = `hsl(33, 36%, ${64 + 2 * shade}%)`;
      context.fillRect(x, y, sidePx / 2, widthPx);
      context.fillStyle = `hsl(${34 + 2 * shade}, 42%, ${70 + 4 * shade}%)`;
      context.fillRect(x + 1, y + 1, sidePx / 2 - 1, widthPx - 1);
    }
  }
  const texture = new CanvasTexture(canvas);
  texture.wrapS = texture.wrapT = RepeatWrapping;
  texture.colorSpace = SRGBColorSpace;
  texture.anisotropy = 4;
  return texture;
}

/** Flat patches of colour on one surface, in its own x and y. Later ones lie on top. */
class Surface {
  readonly patches: BufferGeometry[] = [];

  constructor(
    private readonly placement: Matrix4,
    private readonly light: number,
  ) {}

  /** Centred on `x`, and shaded from the colour `low` at `bottom` to `high` at `top`. */
  patch(x: number, width: number, bottom: number, top: number, low: number, high = low): void {
    const colors = [high, high, low, low].flatMap((hex) =>
      new Color(hex).multiplyScalar(this.light).toArray(),
    );
    this.patches.push(
      new PlaneGeometry(width, top - bottom)
        .translate(x, (bottom + top) / 2, 0)
        .applyMatrix4(this.placement)
        .setAttribute('color', new Float32BufferAttribute(colors, 3)),
    );
  }
}

/** The middles of the bays that a length divides into. */
function baysOf(lengthM: number): number[] {
  const count = Math.max(Math.floor(lengthM / BAY_M), 1);
  return Array.from({ length: count }, (_, bay) => lengthM * ((bay + 0.5) / count - 0.5));
}

function paintWall(wall: Surface, lengthM: number, windows: boolean): void {
  wall.patch(0, lengthM, 0, HEIGHT_M, 0xf5f1e8, 0xe9e7e2);
  wall.patch(0, lengthM, 0, 0.95, 0x8fb0b3, 0xa6c4c5);
  wall.patch(0, lengthM, 0.95, 1, 0xffffff);
  wall.patch(0, lengthM, 0, 0.1, 0x5f7d83);
  baysOf(lengthM).forEach((x, bay) => {
    if (windows) {
      wall.patch(x, 2.3, 1.15, 3.05, 0xffffff);
      wall.patch(x, 2.14, 1.23, 2.97, 0xf0f8fb, 0x8fc4ef);
      wall.patch(x, 2.14, 1.23, 1.6, 0x9fc79a, 0xe2f0ee);
      wall.patch(x, 0.05, 1.2, 3, 0xffffff);
      wall.patch(x, 2.2, 2.42, 2.47, 0xffffff);
      wall.patch(x, 2.42, 1.11, 1.16, 0xcfcabf);
      return;
    }
    // Felt panels, of the kind that keep a hall quiet.
    const felts = [0xdcc9a6, 0xb9cfd0, 0xe2b9a0, 0xc5d1b4];
    for (const panel of [-1, 0, 1]) {
      const [centre, bottom] = [x + 0.62 * panel, panel === 0 ? 1.65 : 1.8];
      wall.patch(centre + 0.01, 0.54, bottom - 0.02, bottom + 1.18, 0xd8d4cb);
      wall.patch(centre, 0.54, bottom, bottom + 1.2, felts[(bay + panel + 1) % felts.length]);
    }
  });
}

function makeShell(widthM: number, depthM: number): BufferGeometry {
  const surfaces = [0.96, 1, 0.9, 0.98].map((light, quarter) => {
    const [lengthM, awayM] = quarter % 2 === 0 ? [widthM, depthM] : [depthM, widthM];
    const placement = new Matrix4().makeRotationY((quarter * Math.PI) / 2);
    const wall = new Surface(
      placement.multiply(new Matrix4().setPosition(0, 0, -awayM / 2)),
      light,
    );
    paintWall(wall, lengthM, quarter % 2 === 1);
    return wall;
  });
  const ceiling = new Surface(
    new Matrix4().makeRotationX(Math.PI / 2).setPosition(0, HEIGHT_M, 0),
    1,
  );
  ceiling.patch(0, widthM, -depthM / 2, depthM / 2, 0xdfe0e0);
  for (const x of baysOf(widthM)) {
    for (const y of baysOf(depthM)) {
      ceiling.patch(x, 1.5, y - 0.25, y + 0.25, 0xc9cbcd);
      ceiling.patch(x, 1.42, y - 0.21, y + 0.21, 0xffffff);
    }
  }
  return mergeGeometries([...surfaces, ceiling].flatMap(({ patches }) => patches));
}

export class WallsAndFloor extends Group {
  private readonly floor = new Mesh(
    new PlaneGeometry(),
    new MeshBasicMaterial({ map: makeBoards() }),
  );
  // Patches lie in one plane, so they are kept apart by their order and not by their depth.
  private readonly shell = new Mesh<BufferGeometry, MeshBasicMaterial>(
    new PlaneGeometry(),
    new MeshBasicMaterial({ vertexColors: true, depthWrite: false }),
  );
  private fitted: Box3 | undefined;

  constructor() {
    super();
    // After what stands in the room, which hides much of it.
    this.floor.renderOrder = this.shell.renderOrder = 1;
    this.add(this.floor, this.shell);
  }

  /** Stands the walls on the edges of `area`. */
  fit(area: Box3): void {
    if (this.fitted?.equals(area)) return;
    this.fitted = area.clone();
    const [widthM, depthM] = [area.max.x - area.min.x, area.max.z - area.min.z];
    area.getCenter(this.position).setY(0);
    this.floor.geometry.dispose();
    this.floor.geometry = new PlaneGeometry(widthM, depthM).rotateX(-Math.PI / 2);
    this.floor.material.map?.repeat.set(widthM / FLOOR_TILE_M, depthM / FLOOR_TILE_M);
    this.shell.geometry.dispose();
    this.shell.geometry = makeShell(widthM, depthM);
  }
}
