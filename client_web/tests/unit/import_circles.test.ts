import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';

import ts from 'typescript';

type Read = (file: string) => string | undefined;

/** The files of the first circle found, with the first again at the end. Types count too. */
function findCircle(files: string[], read: Read): string[] | undefined {
  const host = { readFile: read, fileExists: (file: string) => read(file) !== undefined };
  const options = { moduleResolution: ts.ModuleResolutionKind.Bundler };
  const cleared = new Set<string>();
  function follow(file: string, way: string[]): string[] | undefined {
    if (way.includes(file)) return [...way.slice(way.indexOf(file)), file];
    if (cleared.has(file)) return undefined;
    for (const { fileName } of ts.preProcessFile(read(file) ?? '').importedFiles) {
      if (!fileName.startsWith('.')) continue;
      const { resolvedModule } = ts.resolveModuleName(fileName, file, options, host);
      const circle = resolvedModule && follow(resolvedModule.resolvedFileName, [...way, file]);
      if (circle) return circle;
    }
    cleared.add(file);
    return undefined;
  }
  return files.map((file) => follow(file, [])).find(Boolean);
}

test('a circle is found through types, exports and late imports', () => {
  const sources: Record<string, string> = {
    '/a.ts': "import type { B } from './in/b';",
    '/in/b.tsx': "export * from '../c';",
    '/c.ts': "void import('./a');",
  };
  const circle = findCircle(['/a.ts'], (file) => sources[file]);
  assert.deepEqual(circle, ['/a.ts', '/in/b.tsx', '/c.ts', '/a.ts']);
});

test('the sources have no import circle', () => {
  const files = ts.sys.readDirectory(path.resolve('src'), ['.ts', '.tsx']);
  assert.ok(files.includes(path.resolve('src/console/main.ts')));
  const read: Read = (file) => (fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : undefined);
  assert.equal(findCircle(files, read)?.join(' imports\n'), undefined);
});
