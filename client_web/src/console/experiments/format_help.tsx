import type { JSX } from 'preact';

import { phrases } from '../../text/language';

/** What a new experiment starts as. It uses all of the format's core. */
export const exampleFile = `version = 1
title = "Ball on a spring"
gravity = 9.81

[parameters.angle]
default = 25
min = 0
max = 60
unit = "°"

[parameters.stiffness]
default = 30
min = 10
max = 100
unit = "N/m"

[[body]]
name = "ball"
mass = 0.2
position = [
  "0.7 * sin(angle * pi / 180)",
  "2 - 0.7 * cos(angle * pi / 180)",
  0,
]
velocity = [0, 0, 0.3]

[[link]]
name = "spring"
kind = "spring"
from = [0, 2, 0]
to = "ball"
length = 0.6
stiffness = "stiffness"
`;

const text = phrases({
  start: [
    'Every file starts so. Units are SI. Gravity pulls along −Y. A # starts a comment.',
    '每个文件都这样开头。单位采用国际单位制，重力沿 −Y 方向。# 后面是注释。',
  ],
  parameter: [
    'A parameter is a setting that the class can change. Its unit is only a label.',
    '参数是课堂上可以调节的量。unit 只是显示用的标签。',
  ],
  body: [
    'A body is a point mass, at rest unless it has a velocity. Positions are [x, y, z] in metres: x to the right, y up from the floor, z towards the students. Hands reach from about y = 0.8 to y = 2.',
    '物体是质点，不写 velocity 时初速度为零。位置写作 [x, y, z]，单位为米：x 向右，y 从地面向上，z 朝向学生。手大约能够到 y = 0.8 至 2 的高度。',
  ],
  link: [
    'A link is a "rod", a "string" or a "spring", and has no mass. Each end is a fixed point or a body’s name. Without a length it has the one that it starts with. Only a spring has stiffness (N/m) and damping (N·s/m).',
    '连接件有 "rod"（杆）、"string"（绳）和 "spring"（弹簧）三种，均不计质量。每一端是一个固定点或某个物体的名称。不写 length 时取初始距离。只有弹簧才有 stiffness（N/m）和 damping（N·s/m）。',
  ],
  formula: [
    'Any number can be a formula of the parameters, in quotes, with + - * / ^, sqrt, sin, cos and pi. Angles in formulas are in radians.',
    '任何数值都可以写成含参数的公式，放在英文引号里，可使用 + - * / ^、sqrt、sin、cos 和 pi。公式中的角度以弧度计。',
  ],
  more: [
    'For ramps, tracks, pulleys, fields and charts, copy a built-in experiment that has them, or see docs/experiment_files.md in the manual.',
    '斜面、轨道、滑轮、场和图表的写法，可以复制含有它们的内置实验来参考，或查阅手册中的 docs/experiment_files.md。',
  ],
});

const samples = {
  start: 'version = 1\ntitle = "My pendulum"\ngravity = 9.81',
  parameter: '[parameters.length]\ndefault = 0.8\nmin = 0.2\nmax = 1\nunit = "m"',
  body: '[[body]]\nname = "bob"\nmass = 0.2\nposition = [0, 1.2, 0]\nvelocity = [0.5, 0, 0]',
  link: '[[link]]\nkind = "string"\nfrom = [0, 2, 0]\nto = "bob"\nlength = 0.8',
  formula: 'position = [0, "2 - length", 0]',
} as const;

/** The core of the format of experiment files. */
export function FormatHelp(): JSX.Element {
  return (
    <div class="format-help" tabIndex={0}>
      {(Object.keys(samples) as (keyof typeof samples)[]).map((part) => (
        <>
          <p>{text[part]}</p>
          <pre>{samples[part]}</pre>
        </>
      ))}
      <p>{text.more}</p>
    </div>
  );
}
