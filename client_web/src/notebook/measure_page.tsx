import type { JSX } from 'preact';

import { type Node, type Parameter, ParameterKind } from '../generated/scene_pb';
import { shortest } from '../text/numbers';
import { sceneText } from '../text/scene_words';
import { type BenchDesk, buttonsOf, press } from './bench_desk';
import { ReadingList } from './reading_list';
import { text } from './text';

/** A parameter with the buttons that the bench has for it. Some are for the teacher alone. */
function Setting(props: {
  desk: BenchDesk;
  buttons: Map<string, Node>;
  parameter: Parameter;
}): JSX.Element {
  const { desk, buttons } = props;
  const { id, kind, hidden, value, unit } = props.parameter;
  const title = sceneText(props.parameter.title);
  const stepButton = (direction: string, label: string, sign: string) => (
    <button
      class="step"
      aria-label={label}
      disabled={!buttons.has(`button_${id}_${direction}`)}
      onClick={() => press(desk, `button_${id}_${direction}`)}
    >
      {sign}
    </button>
  );
  return (
    <li data-setting={id}>
      <span>{title}</span>
      {kind === ParameterKind.SWITCH && !hidden ? (
        <button
          class="toggle"
          role="switch"
          aria-label={title}
          aria-checked={value !== 0}
          disabled={!buttons.has(`button_${id}`)}
          onClick={() => press(desk, `button_${id}`)}
        />
      ) : (
        <>
          {stepButton('down', text.less(title), '−')}
          <output title={hidden ? text.hidden : undefined}>
            <b>{hidden ? '?' : shortest(value)}</b> {unit}
          </output>
          {stepButton('up', text.more(title), '+')}
        </>
      )}
    </li>
  );
}

/** The buttons of an instrument that is out, under its name: "Zero" alone would not say whose. */
function InstrumentButtons(props: {
  desk: BenchDesk;
  tool: Node;
  uses: Node[];
}): JSX.Element | null {
  const title = sceneText(props.tool.text);
  if (props.uses.length === 0) return null;
  return (
    <div class="tools uses" role="group" aria-label={title}>
      <span>{title}</span>
      {props.uses.map(({ name, text: caption }) => (
        <button key={name} name={name} onClick={() => press(props.desk, name)}>
          {sceneText(caption)}
        </button>
      ))}
    </div>
  );
}

/** The bench's settings, its toolbox, and what the instruments read. */
export function MeasurePage({ desk }: { desk: BenchDesk }): JSX.Element {
  const { parameters } = desk.bench.info;
  const buttons = buttonsOf(desk.bench);
  const named = (prefix: string) =>
    [...buttons.values()].filter((it) => it.name.startsWith(prefix));
  const tools = named('button_tool_');
  const usesOf = ({ name }: Node) => named(`${name.replace('_tool_', '_use_')}_`);
  const settings = parameters.filter(({ unused }) => !unused);
  // The instruments come first, and the settings are already on the page.
  const readings = (desk.measurements?.readings ?? [])
    .filter(({ quantity }) => !parameters.some(({ id }) => id === quantity?.id))
    .sort((a, b) => Number(!a.instrument) - Number(!b.instrument));
  return (
    <>
      {settings.length > 0 && (
        <ul class="settings" aria-label={text.settings}>
          {settings.map((parameter) => (
            <Setting key={parameter.id} desk={desk} buttons={buttons} parameter={parameter} />
          ))}
        </ul>
      )}
      <h3>{text.toolbox}</h3>
      <div class="tools" role="group" aria-label={text.toolbox}>
        {tools.map(({ name, text: caption, active }) => (
          <button key={name} name={name} aria-pressed={active} onClick={() => press(desk, name)}>
            {sceneText(caption)}
          </button>
        ))}
      </div>
      {tools.map((tool) => (
        <InstrumentButtons key={tool.name} desk={desk} tool={tool} uses={usesOf(tool)} />
      ))}
      <h3>{text.readings}</h3>
      {readings.length > 0 ? <ReadingList readings={readings} /> : <small>{text.noReadings}</small>}
    </>
  );
}
