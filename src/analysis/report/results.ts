import type { Source, Trial } from "../rows";
import { naturally } from "../sources";
import { aside, counted, html, type Markup } from "./markup";
import { type Cell, type Estimate, estimate, MEASURES } from "./measures";
import { formatMeasure, plot } from "./plot";

const MAX_PLOTTED_CONDITIONS = 12;
const CLIPPED =
  "Intervals are clipped to what a measure can be: 0 to 100 for a percentage, and otherwise at 0 unless a subject is below it.";

export function originBadge({ origin }: Pick<Source, "origin">): Markup | false {
  const text = origin === "pilot" ? "simulated participant" : "simulated rig";
  return origin !== "real" && html`<span class="badge ${origin}">${text}</span>`;
}

/** The trials of one experiment and one origin. Pilots are never pooled with people. */
export class Results {
  private readonly included: { trial: Trial; participant: string }[] = [];
  private readonly leftOut = { practice: 0, interrupted: 0, repeated: 0 };

  constructor(private readonly source: Pick<Source, "experiment" | "origin">) {}

  add(trial: Trial, participant: string): void {
    if (trial.include) this.included.push({ trial, participant });
    else if (trial.outcome === "interrupted") this.leftOut.interrupted++;
    else if (trial.practice) this.leftOut.practice++;
    else this.leftOut.repeated++;
  }

  render(): Markup {
    const { included, source } = this;
    const subjects = new Set(included.map(({ participant }) => participant));
    const leftOut = Object.entries(this.leftOut).flatMap(([reason, count]) =>
      count > 0 ? `${count} ${reason}` : [],
    );
    return html`<section><h2>${source.experiment} ${originBadge(source)}</h2>
<p>${counted(included.length, "trial")} from ${counted(subjects.size, "subject")}.
${leftOut.length > 0 && `Left out: ${leftOut.join(", ")}.`}</p>
${included.length > 0 && this.comparison()}</section>`;
  }

  private comparison(): Markup {
    const factor = this.included.some(({ trial }) => trial.condition !== undefined) ? "condition" : "block";
    const cells = this.cellsBy(factor);
    const estimates = MEASURES.map((measure) => cells.map(([name, cell]) => estimate(measure, name, cell)));
    const headings = MEASURES.map(
      ({ title, detail }) => html`<td>${title}<span class="quiet">${detail}</span></td>`,
    );
    const rows = cells.map(([name, cell], index) => {
      const means = estimates.map((ofMeasure) => describe(ofMeasure[index], cell.size));
      const figures = [cell.size, [...cell.values()].flat().length, ...means];
      return html`<tr><th>${name}</th>${figures.map((figure) => html`<td>${figure}</td>`)}</tr>`;
    });
    const tooMany = aside(`Over ${MAX_PLOTTED_CONDITIONS} ${factor}s are too many to plot.`);
    return html`${cells.length > MAX_PLOTTED_CONDITIONS ? tooMany : plots(estimates, factor)}
<div class="scroll"><table>
<thead><tr><th>Mean (95% CI) by ${factor}</th><td>Subjects</td><td>Trials</td>${headings}</tr></thead>
<tbody>${rows}</tbody></table></div>
${estimates.flat().some(({ interval }) => interval) && aside(CLIPPED)}`;
  }

  private cellsBy(factor: "condition" | "block"): [string, Cell][] {
    const cells = new Map<string, Cell>();
    for (const { trial, participant } of this.included) {
      const name = trial[factor] ?? "(none)";
      const cell: Cell = cells.get(name) ?? new Map();
      const trials = cell.get(participant) ?? [];
      trials.push(trial);
      cells.set(name, cell.set(participant, trials));
    }
    return [...cells].sort(([a], [b]) => naturally(a, b));
  }
}

function describe({ mean, interval, bySubject }: Estimate, subjects: number): Markup {
  if (mean === undefined) return html`none`;
  const range = interval && `(${interval.map(formatMeasure).join(" to ")})`;
  const fewer = bySubject.size < subjects && ` n = ${bySubject.size}`;
  return html`${formatMeasure(mean)} <span class="quiet">${range}${fewer}</span>`;
}

/** `estimates` has a list for each measure. */
function plots(estimates: readonly Estimate[][], factor: string): Markup {
  const subjects = estimates[0].flatMap(({ bySubject }) => [...bySubject.keys()]);
  const isJoined = new Set(subjects).size < subjects.length;
  return html`<div class="plots">${MEASURES.map((measure, index) => plot(measure, estimates[index]))}</div>
<p class="key quiet">Each dot is one subject${isJoined && `, and a line joins the same subject in each ${factor}`}.
The square is the mean of the subjects, and n counts them. Its bar is the 95% confidence interval
(Student's t), cut off at the ends of the scale, and missing if the subjects do not vary.
${isJoined && "Each interval stands alone, so an overlap does not test a difference within subjects."}</p>`;
}
