import { useEffect, useState } from 'preact/hooks';

import { call } from '../../connection/call';
import { type BenchDescription, LabService } from '../../generated/lab_pb';
import type { BenchInfo } from '../../generated/scene_pb';
import type { WatchedRoom } from './watched_room';

const pollMs = 1500;

/**
 * The chosen bench with what its students are not shown. The scene tells nothing of a change to a
 * hidden value, so this asks again and again while a parameter is hidden, or while `watching`.
 */
export function useBenchDescription(
  room: WatchedRoom,
  info: BenchInfo,
  watching: boolean,
): { description: BenchDescription | undefined; refresh: () => Promise<void> } {
  const { benchId } = room;
  const subject = `${benchId} ${info.experiment}`;
  const [answer, setAnswer] = useState<{ subject: string; description?: BenchDescription }>();
  const polling = watching || info.parameters.some(({ hidden }) => hidden);

  const refresh = async () => {
    const command = { case: 'describeBench', value: {} } as const;
    const request = { room: room.name, benchId, command };
    // The console already says when the server is away, and the next turn asks again.
    const response = await call(LabService.method.instruct, request, room.session.token).catch(
      () => undefined,
    );
    if (response) setAnswer({ subject, description: response.bench });
  };
  useEffect(() => {
    void refresh();
    const timer = polling ? window.setInterval(() => void refresh(), pollMs) : undefined;
    return () => window.clearInterval(timer);
  }, [room, subject, polling, info.run]);

  return { description: answer?.subject === subject ? answer.description : undefined, refresh };
}
