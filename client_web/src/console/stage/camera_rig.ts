import { Box3, MathUtils, PerspectiveCamera, type Quaternion, Spherical, Vector3 } from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';

const orbitFovDeg = 42;
/** A narrower view gets a wider lens. Backing off would put the next bench's board in the way. */
const narrowAspect = 1.3;
const eyesFovDeg = 70;
const glideHalfLifeS = 0.12;
const followDistanceM = 3.6;
const keyTurnRad = 0.12;
const keyZoom = 1.15;

export interface Eyes {
  position: Vector3;
  rotation: Quaternion;
}

/** The console's camera: an orbit that the instructor steers, and that can be sent somewhere. */
export class CameraRig {
  private readonly orbit = new PerspectiveCamera(orbitFovDeg, 1, 0.1, 300);
  private readonly firstPerson = new PerspectiveCamera(eyesFovDeg, 1, 0.05, 300);
  private readonly controls: OrbitControls;
  /** Where the orbit is gliding to. `offset` is from the target to the camera. */
  private goal: { target?: Vector3; offset?: Vector3 } = {};
  /** The instructor has moved the camera since it was last sent somewhere. */
  steered = false;

  constructor(canvas: HTMLCanvasElement, onMove: () => void) {
    this.orbit.position.set(0, 6, 10);
    this.controls = new OrbitControls(this.orbit, canvas);
    this.controls.maxPolarAngle = 0.49 * Math.PI;
    this.controls.minDistance = 0.6;
    this.controls.maxDistance = 80;
    this.controls.screenSpacePanning = false;
    this.controls.addEventListener('change', onMove);
    this.controls.addEventListener('start', () => this.takeOver());
  }

  dispose(): void {
    this.controls.dispose();
  }

  get gliding(): boolean {
    return this.goal.target !== undefined || this.goal.offset !== undefined;
  }

  setAspect(aspect: number): void {
    const slope = Math.tan(MathUtils.degToRad(orbitFovDeg / 2));
    const widening = MathUtils.clamp(narrowAspect / aspect, 1, 2);
    this.orbit.fov = MathUtils.radToDeg(2 * Math.atan(widening * slope));
    for (const camera of [this.orbit, this.firstPerson]) {
      camera.aspect = aspect;
      camera.updateProjectionMatrix();
    }
  }

  /** Glides to where all of `box` is in view, seen from `yawRad` about +Y and from above. */
  frame(box: Box3, yawRad: number, pitchRad: number): void {
    const target = box.getCenter(new Vector3());
    const back = new Vector3().setFromSphericalCoords(1, Math.PI / 2 - pitchRad, yawRad);
    const right = new Vector3(Math.cos(yawRad), 0, -Math.sin(yawRad));
    const up = back.clone().cross(right);
    const slope = Math.tan(MathUtils.degToRad(this.orbit.fov / 2));
    let distanceM = 0;
    for (const x of [box.min.x, box.max.x]) {
      for (const y of [box.min.y, box.max.y]) {
        for (const z of [box.min.z, box.max.z]) {
          const corner = new Vector3(x, y, z).sub(target);
          const acrossM = Math.abs(corner.dot(right)) / this.orbit.aspect;
          const spreadM = Math.max(acrossM, Math.abs(corner.dot(up)));
          distanceM = Math.max(distanceM, corner.dot(back) + spreadM / slope);
        }
      }
    }
    this.goal = {
      target,
      offset: back.multiplyScalar(Math.min(distanceM, this.controls.maxDistance)),
    };
    this.steered = false;
  }

  /** Glides to behind someone's shoulder. */
  approach(eyes: Eyes): void {
    const back = new Vector3(0.6, 0, 1).applyQuaternion(eyes.rotation).setY(0).normalize();
    this.goal.offset = back.setY(0.4).setLength(followDistanceM);
  }

  /** Keeps the orbit on someone's chest. Call it for each frame. */
  follow(eyes: Eyes): void {
    this.goal.target = eyes.position.clone().setY(0.62 * eyes.position.y);
  }

  /** False if the key is not the camera's. */
  pressKey(key: string): boolean {
    const offset = this.orbit.position.clone().sub(this.controls.target);
    const place = new Spherical().setFromVector3(offset);
    if (key === 'ArrowLeft') place.theta -= keyTurnRad;
    else if (key === 'ArrowRight') place.theta += keyTurnRad;
    else if (key === 'ArrowUp') place.phi -= keyTurnRad;
    else if (key === 'ArrowDown') place.phi += keyTurnRad;
    else if (key === '+' || key === '=') place.radius /= keyZoom;
    else if (key === '-') place.radius *= keyZoom;
    else return false;
    this.takeOver();
    this.orbit.position.setFromSpherical(place.makeSafe()).add(this.controls.target);
    this.controls.update();
    return true;
  }

  /** The camera for this frame: through `eyes` if given, else the orbit, `stepS` further on. */
  advance(stepS: number, eyes: Eyes | undefined): PerspectiveCamera {
    this.controls.enabled = !eyes;
    if (eyes) {
      this.goal = {};
      this.firstPerson.position.copy(eyes.position);
      this.firstPerson.quaternion.copy(eyes.rotation);
      return this.firstPerson;
    }
    const share = 1 - 0.5 ** (stepS / glideHalfLifeS);
    const { target } = this.controls;
    const offset = this.orbit.position.clone().sub(target);
    if (this.goal.target) target.lerp(this.goal.target, share);
    if (this.goal.offset) offset.lerp(this.goal.offset, share);
    if (this.goal.target && target.distanceTo(this.goal.target) < 0.01) delete this.goal.target;
    if (this.goal.offset && offset.distanceTo(this.goal.offset) < 0.01) delete this.goal.offset;
    this.orbit.position.copy(target).add(offset);
    this.controls.update();
    return this.orbit;
  }

  private takeOver(): void {
    this.goal = {};
    this.steered = true;
  }
}
