// Text, lines, panels and shadows: any number of flat things in one draw call. They are painted in
// the order in which they were given, anew in every frame.

import {
  DynamicDrawUsage,
  InstancedBufferGeometry,
  InstancedInterleavedBuffer,
  InterleavedBufferAttribute,
  Mesh,
  PlaneGeometry,
  type Quaternion,
  ShaderMaterial,
  Vector3,
} from 'three';

import type { TextAtlas } from './text_atlas';

const ATTRIBUTES = { centre: 3, across: 3, upward: 3, paint: 4, detail: 4 };
const FLOATS_PER_QUAD = 17;
const PLAIN = [-1, 0, 0, 0];

const vertexShader = /* glsl */ `
attribute vec3 centre, across, upward;
attribute vec4 paint;
// For text, its rectangle in the atlas. For a shape: -1, its corner radius, its blur and its rim.
attribute vec4 detail;
varying vec4 vPaint, vDetail;
varying vec2 vCorner, vSize;
void main() {
  vPaint = vec4(sRGBTransferEOTF(paint).rgb, paint.a);
  vDetail = detail;
  vCorner = position.xy;
  vSize = vec2(length(across), length(upward));
  vec3 point = centre + position.x * across + position.y * upward;
  gl_Position = projectionMatrix * viewMatrix * vec4(point, 1.0);
}`;

const fragmentShader = /* glsl */ `
uniform sampler2D atlas;
varying vec4 vPaint, vDetail;
varying vec2 vCorner, vSize;
void main() {
  float ink = texture2D(atlas, mix(vDetail.xy, vDetail.zw, vCorner + 0.5), -0.6).r;
  vec2 beyond = (abs(vCorner) - 0.5) * vSize + vDetail.y;
  float depth = vDetail.y - length(max(beyond, 0.0)) - min(max(beyond.x, beyond.y), 0.0);
  if (vDetail.w > 0.0) depth = min(depth, vDetail.w - depth);
  float shape = smoothstep(0.0, max(vDetail.z, fwidth(depth)), depth);
  // Multisampling smooths the edges of a plain rectangle.
  if (vDetail.y == 0.0) shape = 1.0;
  gl_FragColor = vec4(vPaint.rgb, vPaint.a * (vDetail.x < 0.0 ? shape : ink));
  #include <colorspace_fragment>
}`;

export interface ShapeStyle {
  opacity?: number;
  radius?: number;
  /** How far in from the edge it reaches its full opacity. */
  blur?: number;
  /** Draws only an outline of this width. */
  rim?: number;
}

export interface TextStyle {
  /** 0 puts the text's left edge at `x`, and 1 its right edge. */
  anchor?: number;
  opacity?: number;
}

/** Colours are 0xRRGGBB in sRGB, and coordinates are metres on the plane that `on` has set. */
export class FlatBatch extends Mesh<InstancedBufferGeometry, ShaderMaterial> {
  private readonly quads: InstancedInterleavedBuffer;
  private quadCount = 0;
  private readonly origin = new Vector3();
  private readonly right = new Vector3();
  private readonly upward = new Vector3();

  /** Quads beyond `capacity` are left out. */
  constructor(
    readonly atlas: TextAtlas,
    private readonly capacity: number,
  ) {
    super(
      new InstancedBufferGeometry(),
      new ShaderMaterial({
        vertexShader: `#include <colorspace_pars_fragment>\n${vertexShader}`,
        fragmentShader,
        uniforms: { atlas: { value: atlas.texture } },
        transparent: true,
        depthWrite: false,
        polygonOffset: true,
        polygonOffsetFactor: -1,
        polygonOffsetUnits: -4,
      }),
    );
    const square = new PlaneGeometry();
    this.geometry.setIndex(square.index).setAttribute('position', square.attributes.position);
    const floats = new Float32Array(FLOATS_PER_QUAD * capacity);
    this.quads = new InstancedInterleavedBuffer(floats, FLOATS_PER_QUAD);
    this.quads.setUsage(DynamicDrawUsage);
    let offset = 0;
    for (const [name, size] of Object.entries(ATTRIBUTES)) {
      this.geometry.setAttribute(name, new InterleavedBufferAttribute(this.quads, size, offset));
      offset += size;
    }
    this.frustumCulled = false;
  }

  /** What follows lies in the XY plane of this pose, `liftM` along its +Z, and is seen from +Z. */
  on(position: Vector3, rotation: Quaternion, liftM = 0): this {
    this.origin.set(0, 0, liftM).applyQuaternion(rotation).add(position);
    this.right.set(1, 0, 0).applyQuaternion(rotation);
    this.upward.set(0, 1, 0).applyQuaternion(rotation);
    return this;
  }

  /** About its centre. */
  rectangle(
    x: number,
    y: number,
    width: number,
    height: number,
    color: number,
    style: ShapeStyle = {},
  ): void {
    const { opacity = 1, radius = 0, blur = 0, rim = 0 } = style;
    this.quad(x, y, width, 0, height, color, opacity, [-1, radius, blur, rim]);
  }

  disc(x: number, y: number, diameter: number, color: number, style: ShapeStyle = {}): void {
    this.rectangle(x, y, diameter, diameter, color, { ...style, radius: diameter / 2 });
  }

  line(
    x0: number,
    y0: number,
    x1: number,
    y1: number,
    width: number,
    color: number,
    opacity = 1,
  ): void {
    const length = Math.hypot(x1 - x0, y1 - y0);
    if (!(length > 0)) return;
    // A little longer than it is, to close the gaps where lines meet.
    const stretch = 1 + (0.5 * width) / length;
    const [dx, dy] = [(x1 - x0) * stretch, (y1 - y0) * stretch];
    this.quad((x0 + x1) / 2, (y0 + y1) / 2, dx, dy, width, color, opacity, PLAIN);
  }

  /** A line that ends exactly at its two points. */
  dash(x0: number, y0: number, x1: number, y1: number, width: number, color: number): void {
    if (x0 === x1 && y0 === y1) return;
    this.quad((x0 + x1) / 2, (y0 + y1) / 2, x1 - x0, y1 - y0, width, color, 1, PLAIN);
  }

  /** One line, `height` high and centred on `y`. Returns its width. */
  text(
    text: string,
    x: number,
    y: number,
    height: number,
    color: number,
    style: TextStyle = {},
  ): number {
    const { anchor = 0.5, opacity = 1 } = style;
    const line = this.atlas.line(text);
    let left = x - anchor * line.width * height;
    for (const piece of line.pieces) {
      const middle = left + (piece.advance * height) / 2;
      if (piece.uv) {
        this.quad(
          middle,
          y,
          piece.width * height,
          0,
          piece.height * height,
          color,
          opacity,
          piece.uv,
        );
      }
      left += piece.advance * height;
    }
    return line.width * height;
  }

  /**
   * Lines that are separated by "\n", as large as fits in a box about the origin. They are left out
   * if that is lower than `leastHeight`.
   */
  fitText(text: string, width: number, height: number, color: number, leastHeight = 0): void {
    const lines = text.split('\n');
    // Measuring a line would take room in the atlas.
    if (height / lines.length <= leastHeight) return;
    const widest = Math.max(...lines.map((line) => this.atlas.line(line).width));
    const lineHeight = Math.min(height / lines.length, width / widest);
    if (!(lineHeight > leastHeight)) return;
    lines.forEach((line, index) => {
      this.text(line, 0, ((lines.length - 1) / 2 - index) * lineHeight, lineHeight, color);
    });
  }

  /** Shows what was given since the last call. */
  flush(): void {
    this.geometry.instanceCount = this.quadCount;
    this.visible = this.quadCount > 0;
    this.quads.clearUpdateRanges();
    this.quads.addUpdateRange(0, FLOATS_PER_QUAD * this.quadCount);
    this.quads.needsUpdate = true;
    this.quadCount = 0;
  }

  /** (`dx`, `dy`) is its whole length, and `height` its extent at right angles to that. */
  private quad(
    x: number,
    y: number,
    dx: number,
    dy: number,
    height: number,
    color: number,
    opacity: number,
    detail: readonly number[],
  ): void {
    if (this.quadCount === this.capacity) return;
    const floats = this.quads.array;
    const at = FLOATS_PER_QUAD * this.quadCount++;
    const aspect = height / Math.hypot(dx, dy);
    for (let axis = 0; axis < 3; axis++) {
      const [right, up] = [this.right.getComponent(axis), this.upward.getComponent(axis)];
      floats[at + axis] = this.origin.getComponent(axis) + x * right + y * up;
      floats[at + 3 + axis] = dx * right + dy * up;
      floats[at + 6 + axis] = aspect * (dx * up - dy * right);
      floats[at + 9 + axis] = ((color >> (16 - 8 * axis)) & 0xff) / 0xff;
    }
    floats[at + 12] = opacity;
    floats.set(detail, at + 13);
  }
}
