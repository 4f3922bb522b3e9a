import type { RigDevice } from "../../src/rig/rig";
import type { ModelFactory } from "../model";
import { firmata } from "./firmata";
import { lcus } from "./lcus";
import { lexigraphBoard } from "./lexigraph-board";
import { line } from "./line";
import { modbus } from "./modbus";
import { scpi } from "./scpi";
import { TOUCHBOARD_MODELS } from "./touchboards";

/** By the name of the driver or the protocol. */
const MODELS = new Map(
  Object.entries({ lexigraph: lexigraphBoard, firmata, scpi, modbus, lcus, line, ...TOUCHBOARD_MODELS }),
);

/** The model that speaks a device's real protocol. A user's own driver has none. */
export function modelFor(device: RigDevice): ModelFactory | undefined {
  return MODELS.get(device.kind);
}
