// usage: node scripts/build.js [FOLDER]
// Bundles each page into FOLDER (dist by default). A page is a folder src/NAME with NAME.html and
// main.ts; it becomes NAME.html, NAME.js and, from the CSS that it imports, NAME.css. All of them
// also go into pages.bin, which server/transport/web/pages.cc embeds and describes.
import { Buffer } from 'node:buffer';
import fs from 'node:fs';
import path from 'node:path';
import zlib from 'node:zlib';

import esbuild from 'esbuild';

import { packageRoot } from './paths.js';

const source = path.join(packageRoot, 'src');
const output = path.resolve(process.argv[2] ?? path.join(packageRoot, 'dist'));
const htmlOf = (page) => path.join(source, page, `${page}.html`);
const pages = fs.readdirSync(source).filter((page) => fs.existsSync(htmlOf(page)));

const { outputFiles } = await esbuild.build({
  entryPoints: pages.map((page) => ({ in: path.join(source, page, 'main.ts'), out: page })),
  outdir: output,
  bundle: true,
  format: 'esm',
  minify: true,
  target: ['chrome100', 'firefox100', 'safari15.4'],
  write: false,
});

const files = new Map(outputFiles.map((file) => [path.basename(file.path), file.contents]));
for (const page of pages) files.set(`${page}.html`, fs.readFileSync(htmlOf(page)));
files.set('icon.svg', fs.readFileSync(path.join(source, 'icon.svg')));

const contentTypes = {
  '.css': 'text/css; charset=utf-8',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.svg': 'image/svg+xml',
};

fs.mkdirSync(output, { recursive: true });
const archive = [];
for (const [name, contents] of files) {
  fs.writeFileSync(path.join(output, name), contents);
  const gzipped = zlib.gzipSync(contents, { level: 9 });
  const header = [name, contentTypes[path.extname(name)], contents.length, gzipped.length];
  archive.push(Buffer.from(`${header.join('\n')}\n`), contents, gzipped);
}
fs.writeFileSync(path.join(output, 'pages.bin'), Buffer.concat(archive));
