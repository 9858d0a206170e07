import { type Person, Role } from '../../generated/person_pb';
import { text } from '../text';

const mostNamed = 3;

/**
 * What to tell the instructor about a notice to these students, or to all if none is given. `done`
 * is said only of those who are connected: the server keeps it for the others.
 */
export function deliveryReport(
  people: ReadonlyMap<number, Person>,
  personIds: readonly number[],
  done: string,
): string {
  const recipients = [...people.values()].filter(
    ({ id, role }) => role !== Role.OBSERVER && (personIds.length === 0 || personIds.includes(id)),
  );
  if (recipients.length === 0) return text.nobodyToTell;
  const absent = recipients.filter(({ connected }) => !connected).map(({ name }) => name);
  if (absent.length === 0) return done;
  const who = absent.length > mostNamed ? text.studentCount(absent.length) : absent.join(', ');
  return absent.length === recipients.length ? text.keptFor(who) : text.doneButFor(done, who);
}
