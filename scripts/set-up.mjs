// Installs and builds whatever is missing or stale, so that `npm start` and `npm test` work in a fresh clone.
import { execSync } from "node:child_process";
import { existsSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";

function modified(path) {
  if (!existsSync(path)) return 0;
  const stat = statSync(path);
  const children = stat.isDirectory() ? readdirSync(path).map((name) => modified(join(path, name))) : [];
  return Math.max(stat.mtimeMs, ...children);
}

function refresh(product, sources, command) {
  if (sources.every((source) => modified(source) <= modified(product))) return;
  // Standard output is kept for the command that the user asked for.
  execSync(command, { stdio: ["ignore", 2, 2] });
}

refresh(
  "node_modules/.package-lock.json",
  ["package-lock.json"],
  "npm ci --include=dev --ignore-scripts --no-audit --no-fund",
);
refresh(
  "dist/index.d.ts",
  ["src", "hardware-sim", "package.json", "tsup.config.ts"],
  "npm run build -- --silent",
);
