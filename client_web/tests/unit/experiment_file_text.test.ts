import assert from 'node:assert/strict';
import { test } from 'node:test';

import {
  decodeFile,
  freeId,
  idOfFileName,
  isFileId,
} from '../../src/console/experiments/file_text';

const clean = 'title = "单摆"\nunit = "°"\n';
const windows = clean.replaceAll('\n', '\r\n');
const utf16 = (text: string) => Buffer.from(text, 'utf16le');

test('a file reads the same however it was saved', () => {
  const saved = {
    'UTF-8': Buffer.from(clean),
    'UTF-8 with a mark': Buffer.from(`\uFEFF${windows}`),
    'lines of an old Mac': Buffer.from(clean.replaceAll('\n', '\r')),
    'UTF-16 LE': utf16(`\uFEFF${windows}`),
    'UTF-16 BE': utf16(`\uFEFF${windows}`).swap16(),
    'UTF-16 LE without a mark': utf16(windows),
    'UTF-16 BE without a mark': utf16(windows).swap16(),
    'ANSI of a Chinese Windows': Buffer.from(
      'title = "\xb5\xa5\xb0\xda"\r\nunit = "\xa1\xe3"\r\n',
      'latin1',
    ),
  };
  for (const [how, bytes] of Object.entries(saved)) assert.equal(decodeFile(bytes), clean, how);
});

test('the ANSI of a western Windows is not taken for Chinese', () => {
  assert.equal(decodeFile(Buffer.from('unit = "µC"\r\n', 'latin1')), 'unit = "µC"\n');
});

test('a Word document or a picture is no text', () => {
  assert.equal(decodeFile(Buffer.from('PK\x03\x04\x14\x00\x06\x00\x08\x00', 'latin1')), undefined);
  assert.equal(decodeFile(Buffer.from('\x89PNG\r\n\x1a\n', 'latin1')), undefined);
});

test('any file name gives an id that the server takes', () => {
  const names = ['My Pendulum (2).toml.txt', 'Pendule à ressort.TOML', '单摆.toml', 'a'.repeat(99)];
  const ids = names.map(idOfFileName);
  assert.deepEqual(ids.slice(0, 3), ['my_pendulum_2', 'pendule_a_ressort', 'experiment']);
  assert.ok([...ids, freeId(ids[3], ids)].every(isFileId));
  assert.equal(freeId('orbit', ['orbit', 'orbit_2']), 'orbit_3');
});
