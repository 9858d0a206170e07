import type { JSX } from 'preact';
import { useState } from 'preact/hooks';

import { Icon } from '../../widgets/icon';
import { deliveryReport } from '../model/delivery_report';
import type { Command, WatchedRoom } from '../model/watched_room';
import { text } from '../text';
import { Select } from '../widgets/choices';
import { Confirmation } from '../widgets/dialog';
import { groupChoices } from './groups';

/** What the instructor does to the students who are picked, or to all if none is. */
export function ClassActions({ room }: { room: WatchedRoom }): JSX.Element {
  const [message, setMessage] = useState('');
  const [removing, setRemoving] = useState<{ ids: number[]; names: string }>();
  const personIds = [...room.picked];
  const names = personIds.map((id) => room.mirror.people.get(id)?.name).join(', ');

  const tell = async (command: Command, done: string, benchId = 0) => {
    const answer = await room.instruct(command, benchId);
    if (answer) room.session.say(deliveryReport(room.mirror.people, personIds, done));
    return answer;
  };
  const sendMessage = async () => {
    if (await tell({ case: 'sendMessage', value: { personIds, text: message } }, text.sent)) {
      setMessage((typed) => (typed === message ? '' : typed));
    }
  };
  const submit = (event: Event) => {
    event.preventDefault();
    void sendMessage();
  };
  const remove = (ids: number[]) => {
    for (const personId of ids) void room.instruct({ case: 'removePerson', value: { personId } });
  };

  return (
    <div class="class-actions">
      <header>
        <h3>{personIds.length > 1 ? text.selected(personIds.length) : names || text.everyone}</h3>
        {personIds.length > 0 && (
          <button class="pill" onClick={() => room.pick([])}>
            {text.clearSelection}
          </button>
        )}
      </header>
      <form onSubmit={submit}>
        <input
          aria-label={text.message}
          placeholder={text.messageHint}
          required
          value={message}
          onInput={(event) => setMessage(event.currentTarget.value)}
        />
        <button class="square primary" title={text.send} aria-label={text.send}>
          <Icon name="send" />
        </button>
      </form>
      <Select
        label={text.putInGroup}
        choices={[...groupChoices(room), { value: 0, label: text.noGroup }]}
        onChoose={(group) =>
          void room.instruct({ case: 'assignGroup', value: { personIds, group } })
        }
      />
      <Select
        label={text.bring}
        choices={[
          { value: 0, label: text.ownBenches },
          ...[...room.mirror.benches.keys()].map((value) => ({ value, label: text.bench(value) })),
        ]}
        onChoose={(id) =>
          void tell({ case: 'bringToBench', value: { personIds } }, text.brought, id)
        }
      />
      <button
        onClick={() =>
          void tell({ case: 'askForRecalibration', value: { personIds } }, text.askedToRecalibrate)
        }
      >
        {text.recalibrate}
      </button>
      {personIds.length === 0 ? (
        <button onClick={() => void room.instruct({ case: 'splitIntoGroups', value: {} })}>
          {text.split}
        </button>
      ) : (
        <button class="danger" onClick={() => setRemoving({ ids: personIds, names })}>
          {text.remove}
        </button>
      )}
      {removing && (
        <Confirmation
          action={text.remove}
          question={text.removeQuestion(removing.names)}
          onConfirm={() => remove(removing.ids)}
          onClose={() => setRemoving(undefined)}
        />
      )}
    </div>
  );
}
