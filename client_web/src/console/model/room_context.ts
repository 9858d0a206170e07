import type { RoomInfo } from '../../generated/instructor_pb';
import type { ExperimentInfo } from '../../generated/lab_pb';
import type { GetJoinAddressesResponse } from '../../generated/web_pb';

/** What a room on the console needs of the instructor's session, which owns it. */
export interface RoomContext {
  readonly token: string;
  readonly rooms: readonly RoomInfo[];
  readonly addresses: GetJoinAddressesResponse | undefined;
  readonly experiments: readonly ExperimentInfo[];
  /** Redraws soon, once for many changes. */
  changed(): void;
  /** Makes a change that the instructor asked for, and shows it at once. */
  change(action: () => void): void;
  /** Shows a message for a few seconds. */
  say(message: string, failed?: boolean): void;
  /** Gives the result, or tells the instructor why there is none. */
  attempt<Result>(work: Promise<Result>): Promise<Result | undefined>;
  /** Reads the list of rooms now, and from then on every few seconds. */
  refresh(): Promise<void>;
  /** Reads the list of experiments again, to which any teacher may have added. */
  listExperiments(): Promise<void>;
}
