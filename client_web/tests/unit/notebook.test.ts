import assert from 'node:assert/strict';
import { test } from 'node:test';

import { create, type MessageInitShape } from '@bufbuild/protobuf';

import { NotebookSchema } from '../../src/generated/notebook_pb';
import { SessionResponseSchema } from '../../src/generated/session_pb';
import { axisRange, roundedStretch } from '../../src/notebook/graph_range';
import { tableCsv } from '../../src/notebook/table_csv';
import { RoomMirror } from '../../src/room/room_mirror';

const column = (title: string, unit = '', chosen = true) => ({
  quantity: { title: { en: title }, unit },
  chosen,
});

test('the CSV has the chosen columns with their units, and numbers that stay numbers', () => {
  const notebook = create(NotebookSchema, {
    columns: [column('Length', 'm'), column('Mass', 'kg', false), column('加速度', 'm/s²')],
    rows: [{ values: [0.1 + 0.2, 1, -9.81] }, { values: [1e-7, 1, NaN] }],
  });
  assert.equal(tableCsv(notebook), '\uFEFFLength (m),加速度 (m/s²)\r\n0.3,-9.81\r\n1e-7,\r\n');
});

test('a title stays text in the CSV', () => {
  const titles = ['=1+1', ' @SUM(A1)', '-x', '＋1', 'a,"b"', 'a\n=2', 'a;=2'];
  const csv = tableCsv(create(NotebookSchema, { columns: titles.map((title) => column(title)) }));
  assert.equal(csv, `\uFEFF'=1+1,' @SUM(A1),'-x,'＋1,"a,""b""","a\n=2","a;=2"\r\n`);
});

test('an axis shows the origin when it is near, and a constant as flat', () => {
  assert.equal(axisRange([0.4, 0.6, 1], true)[0], 0);
  assert.equal(axisRange([2.006, 2.008, 2.007], true)[0], 0);
  assert.ok(axisRange([2.007, 2.153], true)[0] > 1.9);
  assert.ok(axisRange([50, 60], false)[0] > 49);
  assert.ok(axisRange([4e-17, 5e-17], true)[1] < 6e-17);
  assert.deepEqual(axisRange([0, NaN], true), [-1, 1]);
});

test('a dragged stretch is in order, and has no needless digits', () => {
  assert.deepEqual(roundedStretch([7.34812, 2.00491], [0, 10]), [2, 7.35]);
});

test('a mirror keeps the parts of a notebook that did not change, and forgets it with its bench', () => {
  const room = new RoomMirror();
  const apply = (response: MessageInitShape<typeof SessionResponseSchema>) =>
    room.apply(create(SessionResponseSchema, response), 0);
  const notebook = { rows: [{ id: 7 }] };
  apply({
    scene: { replace: true, benches: [{ benchId: 1 }, { benchId: 2 }] },
    notebooks: [1, 2].map((benchId) => ({ benchId, notebook })),
  });
  apply({ notebooks: [{ benchId: 1, readings: { readings: [{ value: 3 }] } }] });
  const first = room.notebooks.get(1)!;
  assert.deepEqual([first.notebook?.rows[0].id, first.readings[0].value], [7, 3]);
  apply({ scene: { removedBenchIds: [2] } });
  assert.deepEqual([...room.notebooks.keys()], [1]);
  apply({ scene: { replace: true } });
  assert.equal(room.notebooks.size, 0);
});
