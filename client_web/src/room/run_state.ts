import type { BenchInfo } from '../generated/scene_pb';

export type RunState = 'stopped' | 'latched' | 'waiting' | 'paused' | 'running';

/** The one thing to say about a bench's clock. A run that has a fault is stopped. */
export function runStateOf(info: BenchInfo): RunState {
  if (info.fault) return 'stopped';
  if (info.latched) return 'latched';
  if (info.waiting) return 'waiting';
  return info.paused ? 'paused' : 'running';
}

/** Nothing will move until someone presses Release. */
export function awaitsRelease(info: BenchInfo): boolean {
  return !info.fault && (info.latched || info.waiting);
}
