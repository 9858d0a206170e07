import type { MessageInitShape } from '@bufbuild/protobuf';

import type { BenchActionSchema } from '../generated/notebook_pb';
import { type Node, NodeKind } from '../generated/scene_pb';
import type { BenchMirror } from '../room/bench_mirror';
import type { NotebookMirror } from '../room/notebook_mirror';

export type Action = NonNullable<MessageInitShape<typeof BenchActionSchema>['kind']>;

/** One bench as the notebook's controls see it, on whichever page they are. */
export interface BenchDesk {
  bench: BenchMirror;
  /** Undefined until the server has sent any of it. */
  measurements: NotebookMirror | undefined;
  /** Settles when the action has been sent or refused. The page itself shows a refusal. */
  act: (action: Action) => Promise<unknown>;
}

/** The bench's own buttons that are in use, by name, such as "button_record". */
export function buttonsOf({ nodes }: BenchMirror): Map<string, Node> {
  const shown = [...nodes.values()].filter(
    ({ kind, hidden }) => kind === NodeKind.BUTTON && !hidden,
  );
  return new Map(shown.map((node) => [node.name, node]));
}

export function press(desk: BenchDesk, buttonName: string): void {
  void desk.act({ case: 'press', value: buttonName });
}
