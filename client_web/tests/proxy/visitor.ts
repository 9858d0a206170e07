// usage: node visitor.js HOST:PORT
// The pages' own Student and InstructorSession without their drawing, for tests/deploy to drive through a
// proxy. Each line of input is an order in JSON, and is answered with what the console then shows.
import { randomUUID } from 'node:crypto';
import readline from 'node:readline';

import { typicalSize } from '../../src/body/skeleton';
import { InstructorSession } from '../../src/console/model/instructor_session';
import { Student } from '../../src/student/student';
import { QuietSocket } from '../support/quiet_socket';

interface Order {
  join?: { room: string; code: string; name: string; eyeHeightM: number };
  signIn?: string;
  watch?: string;
  create?: { name: string; code: string };
  message?: string;
}

const host = process.argv[2];
const fetchUrl = fetch;
Object.assign(globalThis, {
  window: globalThis,
  location: { protocol: 'https:', host, search: '' },
  WebSocket: QuietSocket,
  fetch: (path: string, options: RequestInit) => fetchUrl(`https://${host}${path}`, options),
});
Object.defineProperty(globalThis, 'navigator', { value: { languages: ['en'] } });

const students: Student[] = [];
let session: InstructorSession | undefined;

async function obey({ join, signIn, watch, create, message }: Order): Promise<void> {
  if (join) {
    const size = { ...typicalSize(join.eyeHeightM), measured: true };
    const visit = {
      ...join,
      size,
      inVr: true,
      seated: false,
      resumeKey: randomUUID(),
      personId: 0,
    };
    students.push(new Student(visit, () => undefined));
  }
  if (signIn) await (session = new InstructorSession(signIn, () => undefined)).refresh();
  if (watch) session?.watch(watch);
  if (create) await session?.createRoom(create.name, create.code);
  if (message) await session?.room?.instruct({ case: 'sendMessage', value: { text: message } });
}

function report(): object {
  const people = [...(session?.room?.mirror.people.values() ?? [])];
  return {
    room: session?.room?.name,
    code: session?.room?.info?.code,
    roster: people.filter(({ connected }) => connected).map(({ name }) => name),
    messages: students.flatMap(({ messages }) => messages),
    endings: students.flatMap(({ ending }) => ending ?? []),
  };
}

async function main(): Promise<void> {
  for await (const line of readline.createInterface({ input: process.stdin })) {
    await obey(JSON.parse(line) as Order);
    console.log(JSON.stringify(report()));
  }
  process.exit();
}

void main();
