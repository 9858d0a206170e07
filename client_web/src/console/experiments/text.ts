import { phrases } from '../../text/language';

export const text = phrases({
  gallery: ['Gallery', '实验库'],
  galleryTitle: ['Choose an experiment', '选择实验'],
  putOn: ['Put it on', '应用到'],
  onBench: ['On this bench', '当前实验'],
  ownFiles: ['Your own', '我的实验'],
  otherTopic: ['More', '其他'],
  noPicture: ['No picture', '没有预览图'],
  loadFile: ['Load a file…', '载入文件…'],
  writeNew: ['Write a new one', '新建实验'],
  copy: ['Copy and edit', '复制并编辑'],
  edit: ['Edit', '编辑'],
  delete: ['Delete', '删除'],
  actionOn: [
    (action: string, title: string) => `${action}: ${title}`,
    (action: string, title: string) => `${action}：${title}`,
  ],
  deleteQuestion: [
    (title: string) => `Delete “${title}” for all rooms? Benches and stored runs keep their copy.`,
    (title: string) => `要从所有教室中删除“${title}”吗？实验台和已保存的记录不受影响。`,
  ],
  notSaved: ['Not saved yet', '尚未保存'],
  resume: ['Go on editing', '继续编辑'],
  discard: ['Discard', '放弃'],
  discardQuestion: [
    (name: string) => `Discard the unsaved text of ${name}?`,
    (name: string) => `要放弃 ${name} 中未保存的内容吗？`,
  ],
  notText: [
    (name: string) => `${name} is not plain text. Save it as text, with the ending .toml.`,
    (name: string) => `${name} 不是纯文本文件。请另存为扩展名为 .toml 的文本文件。`,
  ],
  fileTooLarge: [
    (name: string) => `${name} is far too large. An experiment has at most 16,000 bytes.`,
    (name: string) => `${name} 太大了。实验文件最多 16,000 字节。`,
  ],

  editorTitle: ['Edit an experiment', '编辑实验'],
  source: ['The experiment’s file', '实验文件内容'],
  fileName: ['File name', '文件名'],
  badName: [
    'A file name has 1 to 40 of the letters a to z, the digits and “_”.',
    '文件名须为 1 至 40 个字符，只能包含小写字母 a 到 z、数字和“_”。',
  ],
  builtInName: [
    (id: string) => `“${id}” is a built-in experiment. Choose another file name.`,
    (id: string) => `“${id}”是内置实验，请换一个文件名。`,
  ],
  replace: ['Replace', '替换'],
  replaceQuestion: [
    (id: string) => `There already is a file ${id}.toml. Replace it?`,
    (id: string) => `已有名为 ${id}.toml 的文件，要替换它吗？`,
  ],
  save: ['Save', '保存'],
  saveAndPut: ['Save and put on this bench', '保存并应用到此实验台'],
  saved: ['Saved', '已保存'],
  keptHere: ['Not saved yet, but kept in this browser', '尚未保存，已暂存在此浏览器中'],
  keptInPage: ['Not saved yet', '尚未保存'],
  tooLong: [
    (bytes: string) =>
      `This text has ${bytes} bytes, and the server takes at most 16,000. Shorten it, for example by taking out comments.`,
    (bytes: string) =>
      `这段文本有 ${bytes} 字节，服务器最多接受 16,000 字节。请缩短，例如删除注释。`,
  ],
  line: [(line: number) => `Line ${line}`, (line: number) => `第 ${line} 行`],
  goToLine: ['Go to this line', '跳到这一行'],
  checking: ['Checking…', '正在检查…'],
  noMistakes: ['No mistakes', '没有错误'],
  noPreview: [(cause: string) => `No preview: ${cause}`, (cause: string) => `无法预览：${cause}`],
  preview: ['Preview', '预览'],
  earlierPreview: ['The last version that worked', '上一个没有错误的版本'],
  awaitsGoodText: [
    'The preview starts when the file has no mistake.',
    '文件没有错误时，这里会显示预览。',
  ],
  slidersHint: [
    'The sliders change only this preview. To keep a value, write it as the default.',
    '滑块只影响预览。如需保留某个值，请把它写成 default。',
  ],
  tryIt: ['Try it', '试一试'],
  help: ['Help', '帮助'],
});
