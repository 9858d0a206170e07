import type { JSX } from 'preact';
import { useState } from 'preact/hooks';

import { sceneText } from '../../text/scene_words';
import { ParameterField } from '../panels/parameter_field';
import { Segments } from '../widgets/choices';
import { FilmScreen } from './film_screen';
import { FormatHelp } from './format_help';
import type { LivePreview } from './live_preview';
import { text } from './text';

/** The film, and under it either the sliders for its parameters or the help. */
export function PreviewPane({ preview }: { preview: LivePreview }): JSX.Element {
  const { film, values } = preview;
  const [showsHelp, setShowsHelp] = useState(false);
  const [refusal, setRefusal] = useState('');
  const infos = film?.frames.flatMap(({ benches }) => benches.flatMap(({ info }) => info ?? []));
  const fault = infos?.at(-1)?.fault;
  const parameters = infos?.at(0)?.parameters.filter(({ unused }) => !unused) ?? [];
  const defaultOf = (id: string) => film?.experiment?.parameters.find((it) => it.id === id)?.value;
  const problem = refusal || sceneText(fault);
  return (
    <div class="preview-pane">
      <FilmScreen film={film} outdated={preview.outdated} />
      {problem && <p role="alert">{problem}</p>}
      <Segments
        label={text.preview}
        choices={[
          { value: false, label: text.tryIt },
          { value: true, label: text.help },
        ]}
        value={showsHelp}
        onChoose={setShowsHelp}
      />
      {showsHelp ? (
        <FormatHelp />
      ) : (
        <div class="panel">
          {parameters.map((parameter) => (
            <ParameterField
              key={parameter.id}
              parameter={{
                ...parameter,
                hidden: false,
                value: values[parameter.id] ?? defaultOf(parameter.id) ?? parameter.value,
              }}
              onSet={(value) => {
                setRefusal('');
                return preview.setValue(parameter.id, value);
              }}
              onRefuse={setRefusal}
            />
          ))}
          {parameters.length > 0 && <small>{text.slidersHint}</small>}
        </div>
      )}
    </div>
  );
}
