import { DiskFiles, writeWhole } from "../files/disk";
import { refuseExcess } from "../files/yaml";
import { loadRig } from "../rig/load";
import type { Rig } from "../rig/rig";
import { InputError, inputError, Problems } from "../text/diagnostics";
import { readSource } from "../text/files";
import { wholeFile } from "../text/source";
import { type Assignment, assign, type Entry, missingEntries } from "./assignment";
import { ContactMap } from "./contact-map";

/** A rig file whose contacts are being learned. All but its contacts and their layout must be sound. */
export class RigDraft {
  private constructor(
    /** Its board has no true contacts. */
    readonly rig: Rig,
    /** The file's own, and then those that it lacks. */
    readonly entries: readonly Entry[],
    private readonly map: ContactMap,
    private onDisk: Uint8Array,
  ) {}

  static async open(path: string): Promise<RigDraft> {
    const files = new DiskFiles();
    refuseExcess(readSource(files, path));
    const bytes = files.bytes(path);
    const map = new ContactMap(path, bytes);
    files.read.set(path, map.standIn());
    const problems = new Problems();
    const rig = await problems.attempt(() => loadRig(path, { files, problems }));
    // The warnings would be about the stand-in.
    if (!rig) throw new InputError(problems.all.filter(({ severity }) => severity === "error"));
    return new RigDraft(rig, [...map.entries, ...missingEntries(map.entries, rig)], map, bytes);
  }

  save(learned: Assignment): void {
    const { path } = this.rig;
    const bytes = this.map.rewrite(assign(this.entries, learned));
    if (Buffer.compare(new DiskFiles().bytes(path), this.onDisk) !== 0) {
      const hint = "It is left as that program saved it. Run wire again.";
      throw inputError(wholeFile(path), "another program has changed this file", hint);
    }
    if (bytes.equals(this.onDisk)) return;
    writeWhole(path, bytes);
    this.onDisk = bytes;
  }
}
