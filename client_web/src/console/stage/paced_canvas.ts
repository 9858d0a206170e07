import type { WebGLRenderer } from 'three';

import { nowS } from '../model/viewed_room';
import { FramePacer } from './frame_pacer';

/** What is shown on a PacedCanvas. `resized` is true until a frame has been drawn at a new size. */
export interface CanvasContent {
  needsFrame(resized: boolean): boolean;
  draw(timeS: number, resized: boolean): void;
}

/** Keeps a renderer as large as its canvas, and asks for frames no faster than the GPU ends them. */
export class PacedCanvas {
  /** Width over height. */
  aspect = 1;
  /** When there was last nothing to draw. */
  idleAtS = -Infinity;
  private readonly pacer = new FramePacer();
  private readonly sizes = new ResizeObserver(() => (this.resized = true));
  private fence: WebGLSync | null = null;
  private frameRequest = 0;
  private resized = true;
  private drawnSize = '';

  constructor(
    private readonly renderer: WebGLRenderer,
    private readonly content: CanvasContent,
  ) {
    this.sizes.observe(renderer.domElement);
    renderer.domElement.addEventListener('webglcontextrestored', () => (this.resized = true));
    this.frameRequest = requestAnimationFrame(() => this.onAnimationFrame());
  }

  dispose(): void {
    cancelAnimationFrame(this.frameRequest);
    this.sizes.disconnect();
  }

  private onAnimationFrame(): void {
    this.frameRequest = requestAnimationFrame(() => this.onAnimationFrame());
    const gl = this.renderer.getContext() as WebGL2RenderingContext;
    if (this.fence && gl.getSyncParameter(this.fence, gl.SYNC_STATUS) === gl.UNSIGNALED) return;
    if (this.fence) {
      gl.deleteSync(this.fence);
      this.fence = null;
      this.pacer.finished(nowS());
    }
    if (gl.isContextLost() || !this.content.needsFrame(this.resized)) {
      this.idleAtS = nowS();
      return;
    }
    if (!this.pacer.mayDraw(nowS())) return;
    const beganS = nowS();
    this.resized = false;
    this.content.draw(beganS, this.fitCanvas());
    this.fence = gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0);
    gl.flush();
    if (this.fence) this.pacer.began(beganS);
  }

  /** True if its size has changed. */
  private fitCanvas(): boolean {
    const { renderer } = this;
    const width = Math.max(renderer.domElement.clientWidth, 1);
    const height = Math.max(renderer.domElement.clientHeight, 1);
    const pixelRatio = this.pacer.pixelRatio(devicePixelRatio);
    const size = [width, height, pixelRatio].join();
    if (size === this.drawnSize) return false;
    this.drawnSize = size;
    this.aspect = width / height;
    renderer.setPixelRatio(pixelRatio);
    renderer.setSize(width, height, false);
    return true;
  }
}
