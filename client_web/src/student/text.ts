import { StatusCode, type StatusError } from '../connection/status';
import { phrases } from '../text/language';

export const text = phrases({
  title: ['Join the lab', '加入实验室'],
  otherLanguage: ['中文', 'English'],
  code: ['Join code', '加入码'],
  name: ['Your name', '你的名字'],
  room: ['Room', '房间'],
  roomIfAsked: ['Room name, if your instructor gave one', '房间名称（如果老师提供了）'],
  more: ['Height, seated mode and room', '身高、坐姿模式和房间'],
  height: ['Height in cm (or leave it to a T-pose)', '身高（厘米；留空则用 T 字姿势测量）'],
  staySeated: ['I stay seated', '我一直坐着'],
  joinInVr: ['Join in VR', '以 VR 方式加入'],
  joinOnScreen: ['Join on this screen', '在此屏幕上加入'],
  joining: ['Joining…', '正在加入……'],
  cancel: ['Cancel', '取消'],
  needsHttps: [
    'In a headset? Open the secure address, which VR needs.',
    '正在使用头显？请打开 VR 所需的安全地址。',
  ],
  nameTooLong: ['That name is too long. Please shorten it.', '名字太长，请缩短一些。'],
  noWebGl: [
    'This browser cannot draw in 3D: WebGL 2 is missing or switched off.',
    '此浏览器无法显示 3D 画面：不支持或已关闭 WebGL 2。',
  ],
  inRoom: [(room: string) => `You are in ${room}`, (room: string) => `你已进入 ${room}`],
  enterVr: ['Enter VR', '进入 VR'],
  exitVr: ['Exit VR', '退出 VR'],
  vrFailed: [(why: string) => `VR did not start: ${why}`, (why: string) => `VR 未能启动：${why}`],
  leave: ['Leave', '离开'],
  controllerHelp: [
    'Left stick: walk. Right stick: turn, or push it forward to teleport. Grip or trigger: grab. B or Y: menu.',
    '左摇杆：行走。右摇杆：转身，向前推可传送。握把键或扳机键：抓取。B 或 Y 键：菜单。',
  ],
  handHelp: [
    'Pinch to grab, and poke buttons. To teleport, point at the floor, pinch and hold. For the menu, look at your open palm.',
    '捏合可抓取，用指尖按按钮。指向地面并保持捏合可传送。注视张开的手掌可打开菜单。',
  ],
  mouseHelp: [
    'Drag things to move them (with Shift, to and fro), and click buttons. Drag elsewhere to look round, and scroll to zoom.',
    '拖动物体可移动它（按住 Shift 可前后移动），点击可按按钮。拖动空白处可环视，滚动可缩放。',
  ],
  bench: ['Bench', '实验台'],
  notebook: ['Notebook', '记录本'],
  notSent: ['That was not sent, because the connection is lost.', '连接已断开，操作未能发送。'],
  fromInstructor: ['From your instructor', '来自老师的消息'],
  ok: ['OK', '好的'],

  menu: ['Menu', '菜单'],
  close: ['Close', '关闭'],
  toMyBench: ['Go to my bench', '前往我的实验台'],
  mirror: ['Mirror', '镜子'],
  seated: ['Seated', '坐姿'],
  measure: ['Measure me', '重新测量'],
  typeHeight: ['Set my height', '设置身高'],
  yourHeight: [(cm: number) => `Your height: ${cm} cm`, (cm: number) => `你的身高：${cm} 厘米`],
  tPoseTitle: ['Make a T with your arms', '请张开双臂，摆成 T 字'],
  tPoseHow: [
    'Look straight ahead, stretch both arms out to the sides, and hold still.',
    '目视前方，双臂向两侧伸直，保持不动。',
  ],
  tPoseHold: ['Good. Hold still…', '很好，请保持不动……'],
  tPoseNeedsHands: [
    'Both hands must be seen. Bring them a little forward.',
    '需要同时看到两只手，请把手稍微向前移。',
  ],
  skip: ['Skip', '跳过'],
  measured: ['Done. Your body now has your size.', '完成，虚拟身体已与你的身材一致。'],

  reconnecting: ['The connection is lost. Trying again…', '连接已断开，正在重试……'],
  unreachable: ['The server does not answer. Trying again…', '服务器没有响应，正在重试……'],
  slowNetwork: [
    'The connection is slow, so the others may lag.',
    '网络较慢，其他人的动作可能会延迟。',
  ],
  headLost: [
    'The headset has lost its place. It may need more light.',
    '头显无法定位，可能是光线太暗。',
  ],
  handsLost: [
    'Your hands cannot be seen. Hold them up, or pick up the controllers.',
    '看不到你的手。请抬起双手或拿起手柄。',
  ],
  wrongFloor: [
    "The floor height looks wrong. Set it in the headset's boundary settings.",
    '地面高度似乎不对，请在头显的边界设置中重新设定。',
  ],
  benchLocked: ['Your instructor has locked this bench.', '老师已锁定这张实验台。'],
  otherGroup: ["This is another group's bench.", '这是其他小组的实验台。'],
  alreadyHeld: ['Someone else is holding that.', '已经有人拿着它了。'],
  refused: [(why: string) => `That did not work: ${why}`, (why: string) => `操作未成功：${why}`],
  defaultFigure: [
    "The school's avatar cannot be used, so everyone has the default one.",
    '无法使用学校的虚拟形象，已改用默认形象。',
  ],

  notInRoom: ['You are no longer in the room', '你已不在房间中'],
  wrongCode: [
    'That code is not right. Check it with your instructor.',
    '加入码不正确，请向老师确认。',
  ],
  removed: ['Your instructor has removed you from the room.', '老师已将你移出房间。'],
  noRoom: ['There is no such room, or it was closed.', '房间不存在或已关闭。'],
  joinedElsewhere: ['You have joined in another window.', '你已在另一个窗口中加入。'],
  limitReached: [(why: string) => `Not now: ${why}.`, (why: string) => `暂时无法加入（${why}）。`],
  serverSaid: [
    (why: string) => `The server says: ${why}.`,
    (why: string) => `服务器提示：${why}。`,
  ],
});

/** Why a stream ended, in the student's language. `admitted` is whether it had ever been open. */
export function explainEnd({ code, message }: StatusError, admitted: boolean): string {
  switch (code) {
    case StatusCode.PermissionDenied:
      return admitted ? text.removed : text.wrongCode;
    case StatusCode.NotFound:
      return text.noRoom;
    case StatusCode.Aborted:
      return text.joinedElsewhere;
    case StatusCode.ResourceExhausted:
      return text.limitReached(message);
    default:
      return text.serverSaid(message);
  }
}
