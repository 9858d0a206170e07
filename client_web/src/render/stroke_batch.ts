// Lines and dots in space: any number of them in one draw call, given anew in every frame. Each is
// a ribbon with round ends that faces the eye, so it is as wide from every side.

import {
  DynamicDrawUsage,
  InstancedBufferGeometry,
  InstancedInterleavedBuffer,
  InterleavedBufferAttribute,
  Mesh,
  PlaneGeometry,
  ShaderMaterial,
  type Vector3Like,
} from 'three';

const ATTRIBUTES = { from: 3, to: 3, paint: 4 };
const FLOATS_PER_STROKE = 10;

const vertexShader = /* glsl */ `
attribute vec3 from, to;
// Its colour in sRGB, and its width in metres.
attribute vec4 paint;
varying vec3 vColor;
// From the stroke's middle, and half its length without the ends. Both are in half widths.
varying vec2 vPlace;
varying float vHalfLength;
// A far line is kept about a pixel wide, so that it does not break up.
const float LEAST_WIDTH_RAD = 0.001;
void main() {
  vec3 start = (viewMatrix * vec4(from, 1.0)).xyz;
  vec3 end = (viewMatrix * vec4(to, 1.0)).xyz;
  vec3 middle = 0.5 * (start + end);
  float radius = 0.5 * max(paint.w, LEAST_WIDTH_RAD * length(middle));
  vec3 toEye = normalize(-middle);
  vec3 across = cross(toEye, end - start);
  // A dot has no direction, and neither has a line that points at the eye.
  across = normalize(length(across) > 1e-7 ? across : cross(toEye, vec3(1.0, 0.0, 0.01)));
  vec3 along = cross(across, toEye);
  vec2 corner = 2.0 * position.xy;
  vHalfLength = 0.5 * dot(end - start, along) / radius;
  vPlace = corner * vec2(vHalfLength + 1.0, 1.0);
  vColor = sRGBTransferEOTF(vec4(paint.rgb, 1.0)).rgb;
  vec3 point = (corner.x < 0.0 ? start : end) + radius * (corner.x * along + corner.y * across);
  // It stands where the near side of a round cord would, so no edge sinks into a board behind it.
  gl_Position = projectionMatrix * vec4(point - radius * normalize(point), 1.0);
}`;

const fragmentShader = /* glsl */ `
varying vec3 vColor;
varying vec2 vPlace;
varying float vHalfLength;
void main() {
  float beyond = abs(vPlace.x) - vHalfLength;
  if (beyond > 0.0 && length(vec2(beyond, vPlace.y)) > 1.0) discard;
  gl_FragColor = vec4(vColor, 1.0);
  #include <colorspace_fragment>
}`;

/** Points are in the room, and colours are 0xRRGGBB in sRGB. */
export class StrokeBatch extends Mesh<InstancedBufferGeometry, ShaderMaterial> {
  private readonly strokes: InstancedInterleavedBuffer;
  private strokeCount = 0;

  /** Strokes beyond `capacity` are left out. */
  constructor(private readonly capacity: number) {
    super(
      new InstancedBufferGeometry(),
      new ShaderMaterial({
        vertexShader: `#include <colorspace_pars_fragment>\n${vertexShader}`,
        fragmentShader,
      }),
    );
    const square = new PlaneGeometry();
    this.geometry.setIndex(square.index).setAttribute('position', square.attributes.position);
    const floats = new Float32Array(FLOATS_PER_STROKE * capacity);
    this.strokes = new InstancedInterleavedBuffer(floats, FLOATS_PER_STROKE);
    this.strokes.setUsage(DynamicDrawUsage);
    let offset = 0;
    for (const [name, size] of Object.entries(ATTRIBUTES)) {
      this.geometry.setAttribute(name, new InterleavedBufferAttribute(this.strokes, size, offset));
      offset += size;
    }
    this.frustumCulled = false;
  }

  /** A line from a point to itself is a dot. */
  line(from: Vector3Like, to: Vector3Like, widthM: number, color: number): void {
    if (this.strokeCount === this.capacity) return;
    const floats = this.strokes.array;
    let at = FLOATS_PER_STROKE * this.strokeCount++;
    floats[at++] = from.x;
    floats[at++] = from.y;
    floats[at++] = from.z;
    floats[at++] = to.x;
    floats[at++] = to.y;
    floats[at++] = to.z;
    for (let shift = 16; shift >= 0; shift -= 8) floats[at++] = ((color >> shift) & 0xff) / 0xff;
    floats[at] = widthM;
  }

  /** Shows what was given since the last call. */
  flush(): void {
    this.geometry.instanceCount = this.strokeCount;
    this.visible = this.strokeCount > 0;
    this.strokes.clearUpdateRanges();
    this.strokes.addUpdateRange(0, FLOATS_PER_STROKE * this.strokeCount);
    this.strokes.needsUpdate = true;
    this.strokeCount = 0;
  }
}
