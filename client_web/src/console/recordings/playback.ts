import { call } from '../../connection/call';
import { type MotionFormat, type RecordingInfo, StoreService } from '../../generated/store_pb';
import { saveFile } from '../../widgets/save_file';
import type { RoomContext } from '../model/room_context';
import { nowS, ViewedRoom } from '../model/viewed_room';
import { Playhead } from './playhead';

/** For calls that go through whole recordings. */
export const longCallMs = 600_000;
/** A tab that was hidden goes on from where it was. */
const longestStepS = 0.5;

/** One recording on a stage. */
export class Playback extends ViewedRoom {
  readonly mirror: Playhead;
  playing = false;
  exporting = false;
  /** Why the last thing that was tried failed. */
  fault = '';
  private frameRequest = 0;

  constructor(
    session: RoomContext,
    readonly info: RecordingInfo,
  ) {
    super(session);
    this.mirror = new Playhead(info, async (fromS, next) => {
      const request = { recordingId: info.id, fromS, next };
      const answer = await call(StoreService.method.readRecording, request, session.token);
      this.movedAtS = nowS();
      return answer;
    });
  }

  seek(toS: number): void {
    this.fault = '';
    this.follow(this.mirror.seek(toS));
    this.session.changed();
  }

  setPlaying(playing: boolean): void {
    cancelAnimationFrame(this.frameRequest);
    this.playing = playing;
    this.session.changed();
    if (!playing) return;
    if (this.mirror.positionS >= this.info.durationS) this.seek(0);
    this.step(nowS());
  }

  /** If any part fails, nothing is saved. */
  async export(personId: number, format: MotionFormat): Promise<void> {
    const { session } = this;
    session.change(() => Object.assign(this, { exporting: true, fault: '' }));
    try {
      const parts: Uint8Array[] = [];
      const request = { recordingId: this.info.id, personId, format, next: '' };
      const method = StoreService.method.exportRecording;
      do {
        const answer = await call(method, request, session.token, longCallMs);
        parts.push(answer.part);
        request.next = answer.next;
        if (!answer.next) saveFile(answer.fileName, parts);
      } while (request.next);
    } catch (error) {
      this.fault = (error as Error).message;
    }
    session.change(() => (this.exporting = false));
  }

  private step(lastS: number): void {
    this.frameRequest = requestAnimationFrame(() => {
      this.movedAtS = nowS();
      this.follow(this.mirror.advance(Math.min(this.movedAtS - lastS, longestStepS)));
      if (this.mirror.positionS >= this.info.durationS) this.setPlaying(false);
      else this.step(this.movedAtS);
    });
  }

  private follow(reading: Promise<void>): void {
    reading.then(
      () => this.session.changed(),
      (error: Error) => {
        this.fault = error.message;
        this.setPlaying(false);
      },
    );
  }
}
