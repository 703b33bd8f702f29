import type { Day } from "../model/day";
import { journeyOf } from "../model/run";
import { formatMinute } from "../model/time";
import { type Draft, keyOf, partnersFor, stepsFor, trainsFor } from "./draft";

interface Props {
  day: Day;
  draft: Draft;
  onEdit: (changes: Partial<Draft>) => void;
}

type Field = Props & { name: keyof Draft; label: string };

function Choice({
  draft,
  onEdit,
  name,
  label,
  options,
}: Field & { options: [value: string, text: string][] }) {
  const isOnOffer = options.some(([value]) => value === draft[name]);
  return (
    <div class="field wide">
      <label for={name}>{label}</label>
      <select
        id={name}
        value={draft[name]}
        onChange={(event) => onEdit({ [name]: event.currentTarget.value })}
      >
        {!isOnOffer && <option value={draft[name]}>–</option>}
        {options.map(([value, text]) => (
          <option key={value} value={value}>
            {text}
          </option>
        ))}
      </select>
    </div>
  );
}

function Text({ draft, onEdit, name, label }: Field) {
  return (
    <div class="field">
      <label for={name}>{label}</label>
      <input
        id={name}
        value={draft[name]}
        autocomplete="off"
        onInput={(event) => onEdit({ [name]: event.currentTarget.value })}
      />
    </div>
  );
}

function ClosureFields(props: Props) {
  const { places } = props.day.railway;
  const tracks = places.get(props.draft.place)?.tracks ?? [];
  return (
    <>
      <Choice
        {...props}
        name="place"
        label="Where"
        options={[...places.values()].map(({ id, name }) => [id, name])}
      />
      {tracks.length > 1 && (
        <Choice
          {...props}
          name="track"
          label="Track"
          options={[
            ["", "All tracks"],
            ...tracks.map((id): [string, string] => [id, `Track ${id}`]),
          ]}
        />
      )}
      <Text {...props} name="from" label="From" />
      <Text {...props} name="until" label="Until" />
    </>
  );
}

function TrainFields(props: Props) {
  const { day, draft } = props;
  const { kind } = draft;
  const steps = stepsFor(day, draft).map((step): [string, string] => {
    return [keyOf(step), `${step.place.name}, ${formatMinute(step.start)}`];
  });
  return (
    <>
      <Choice
        {...props}
        name="train"
        label="Train"
        options={trainsFor(day).map((run) => [run.id, `${run.id}, ${journeyOf(run)}`])}
      />
      {kind === "cancel" ? (
        <Choice
          {...props}
          name="step"
          label="Ends at"
          options={[["", "It does not run"], ...steps]}
        />
      ) : (
        <Choice {...props} name="step" label="Where" options={steps} />
      )}
      {kind === "delay" && <Text {...props} name="minutes" label="Minutes" />}
      {kind === "hold" && <Text {...props} name="until" label="Until" />}
      {kind === "meet" && (
        <Choice
          {...props}
          name="otherTrain"
          label="With"
          options={partnersFor(day, draft).map(({ run, step }) => [
            run.id,
            `${run.id}, there at ${formatMinute(step.start)}`,
          ])}
        />
      )}
    </>
  );
}

/** The fields of the draft's kind. */
export function Fields(props: Props) {
  const { kind } = props.draft;
  if (kind === "withdraw" || kind === "alternatives") return null;
  return (
    <div class="fields">
      {kind === "closure" ? <ClosureFields {...props} /> : <TrainFields {...props} />}
    </div>
  );
}
