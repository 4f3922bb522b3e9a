// Edit a grammar, and see what it does as you type.
import type { ComponentChildren } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { messageOf } from "../../text/diagnostics";
import type { Draft, Examination, Finding, Grammar } from "../protocol";
import type { Connection, Live } from "./connection";
import { Editor } from "./editor";
import { Badge, Icon, Panel } from "./parts";
import { Samples, Trial } from "./sentences";

/** The pause in typing after which a draft is examined, in ms. */
const TYPING_PAUSE = 150;

export function Workbench({ connection, state }: Live) {
  const [grammars, setGrammars] = useState<Grammar[]>();
  const [chosen, setChosen] = useState(sessionStorage.getItem("grammar"));
  useEffect(() => {
    if (connection.link === "live" && !grammars)
      connection.fetch<Grammar[]>("workbench").then(setGrammars, () => {});
  }, [connection.link]);
  const grammar = grammars?.find(({ path }) => path === chosen) ?? grammars?.[0];
  if (!grammars || !grammar) return <p class="empty">Opening the grammars…</p>;

  const options = (ofRig: boolean) =>
    grammars
      .filter((other) => other.ofRig === ofRig)
      .map(({ path, title }) => (
        <option key={path} value={path}>
          {title}
        </option>
      ));
  const chooser = (
    <select
      aria-label="Grammar to edit"
      value={grammar.path}
      onChange={({ currentTarget: { value } }) => {
        sessionStorage.setItem("grammar", value);
        setChosen(value);
      }}
    >
      <optgroup label="This rig">{options(true)}</optgroup>
      <optgroup label="Examples">{options(false)}</optgroup>
    </select>
  );
  return (
    <Bench key={grammar.path} connection={connection} state={state} grammar={grammar} chooser={chooser} />
  );
}

function Bench({
  connection,
  state,
  grammar,
  chooser,
}: Live & { grammar: Grammar; chooser: ComponentChildren }) {
  const [draft, edit] = useDraft(grammar, grammar.ofRig ? (state.rig.suggestion ?? "") : "");
  const examination = useExamination(connection, draft);
  const area = useRef<HTMLTextAreaElement>(null);
  const findings = examination?.findings ?? [];
  const errors = findings.filter(({ severity }) => severity === "error").length;

  const goTo = ({ at }: Finding) => {
    area.current?.focus();
    if (at) area.current?.setSelectionRange(at.offset, at.offset + at.length);
  };
  const tools = (
    <>
      {chooser}
      <button
        type="button"
        disabled={draft.text === grammar.text}
        onClick={() => edit({ text: grammar.text })}
      >
        Revert
      </button>
      <button type="button" onClick={() => download(grammar.title, draft.text)}>
        Save a copy
      </button>
    </>
  );
  const verdict = errors ? (
    <Badge tone="bad" icon="cross">
      {errors === 1 ? "1 error" : `${errors} errors`}
    </Badge>
  ) : (
    examination && (
      <Badge tone="good" icon="check">
        {findings.length > 0 ? "Warnings only" : "No errors"}
      </Badge>
    )
  );
  return (
    <main class="workbench">
      <Panel title="Grammar" name="grammar" tools={tools}>
        <Editor text={draft.text} findings={findings} area={area} onEdit={(text) => edit({ text })} />
      </Panel>
      <Panel title="Diagnostics" name="diagnostics" tools={verdict}>
        {findings.length === 0 && (
          <p class="empty">Edits stay in this tab. They change neither the rig nor any file.</p>
        )}
        <ul class="findings">
          {findings.map((finding, index) => (
            <li key={index} class={finding.severity}>
              <button type="button" class="row" onClick={() => goTo(finding)}>
                <Icon name={finding.severity === "error" ? "cross" : "warning"} />
                <code>{finding.at ? `${finding.at.line}:${finding.at.column}` : ""}</code>
                <span>
                  <b>{finding.severity}:</b> {finding.message}
                  <small>{finding.hint}</small>
                </span>
              </button>
            </li>
          ))}
        </ul>
      </Panel>
      <Trial
        connection={connection}
        state={state}
        sentence={draft.sentence}
        examination={examination}
        isBroken={errors > 0}
        onEdit={(sentence) => edit({ sentence })}
      />
      <Samples
        samples={examination?.samples ?? []}
        isBroken={errors > 0}
        onPick={(sentence) => edit({ sentence })}
        onMore={() => edit({ seed: draft.seed + 1 })}
      />
    </main>
  );
}

/** A draft outlives a reload and a visit to the other view, but not a change to the file. */
function useDraft({ path, text }: Grammar, sentence: string): [Draft, (change: Partial<Draft>) => void] {
  const key = `draft ${path} ${text}`;
  const [draft, setDraft] = useState<Draft>(
    () => JSON.parse(sessionStorage.getItem(key) ?? "null") ?? { path, text, sentence, seed: 1 },
  );
  const edit = (change: Partial<Draft>) => {
    setDraft({ ...draft, ...change });
    sessionStorage.setItem(key, JSON.stringify({ ...draft, ...change }));
  };
  return [draft, edit];
}

/** One draft is with the daemon at a time, and those that were typed over meanwhile are never sent. */
function useExamination(connection: Connection, draft: Draft): Examination | undefined {
  const [examination, setExamination] = useState<Examination>();
  const turn = useRef(Promise.resolve());
  useEffect(() => {
    let isCurrent = true;
    const ask = async () => {
      if (!isCurrent) return;
      const result = await connection.fetch<Examination>("workbench", draft).catch(
        (error): Examination => ({
          findings: [{ severity: "error", message: `the draft was not examined: ${messageOf(error)}` }],
          samples: [],
        }),
      );
      if (isCurrent) setExamination(result);
    };
    const timer = setTimeout(() => {
      turn.current = turn.current.then(ask);
    }, TYPING_PAUSE);
    return () => {
      isCurrent = false;
      clearTimeout(timer);
    };
  }, [connection, draft]);
  return examination;
}

function download(name: string, text: string): void {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text], { type: "application/octet-stream" }));
  link.download = name.replace(/.*[\\/]/, "");
  link.click();
  URL.revokeObjectURL(link.href);
}
