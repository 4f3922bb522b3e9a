// The instruction set. An instruction is an opcode and three operands, a, b and c.
// One flag holds the result of the latest `test` or `await`, and starts false.

export const Op = {
  /** `test T`: sets the flag to the value of test a. */
  Test: 0,
  /** `jump L`: goes on at instruction a, which is always further on. */
  Jump: 1,
  /** `jump-on-false L`: jumps if the flag is false. */
  JumpOnFalse: 2,
  /** `jump-on-true L`: jumps if the flag is true. */
  JumpOnTrue: 3,
  /** `set OUTPUT VALUE`: gives output a the value b. */
  Set: 4,
  /** `pulse OUTPUT DURATION [at VALUE]`: holds output a at b for c ms, then makes it safe and goes on. */
  Pulse: 5,
  /** `wait DURATION`: lets c ms pass. */
  Wait: 6,
  /** `await T DURATION`: waits until test a is true, for c ms at most. The flag says whether it was. */
  Await: 7,
  /** `read INPUT`: records the value of input a. */
  Read: 8,
  /** `say WORDS`: shows the program's phrase words from a up to b to the subject. */
  Say: 9,
  /** `mark WORDS`: writes the program's phrase words from a up to b in the recording. */
  Mark: 10,
  /** A rig's action. Its call is phrase words a up to b, and its body follows, up to instruction c. */
  Action: 11,
} as const;

export type Op = (typeof Op)[keyof typeof Op];

/** The word for each opcode, in the order above. An action goes by its own name. */
export const MNEMONICS: readonly string[] = [
  "test",
  "jump",
  "jump-on-false",
  "jump-on-true",
  "set",
  "pulse",
  "wait",
  "await",
  "read",
  "say",
  "mark",
];

export function isJump(op: number): boolean {
  return op >= Op.Jump && op <= Op.JumpOnTrue;
}
