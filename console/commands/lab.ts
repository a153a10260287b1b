// `timps lab`: coursework.

import type { Command } from "commander";
import { ExitStatus } from "../failure.ts";
import { findLab, labOf, shippedLabs } from "../labs/catalogue.ts";
import { formatGrade } from "../labs/grade-text.ts";
import { type GradingSettings, grade, USUAL_SETTINGS } from "../labs/grader.ts";
import { startLab } from "../labs/start.ts";
import { print } from "../text-output.ts";
import { wholeNumber } from "./option-values.ts";

export interface GradeOptions extends GradingSettings {
  readonly lab?: string;
}

export function addLabCommand(program: Command): void {
  const lab = program.command("lab").description("list, start and grade the course's labs");
  lab.command("list").description("show the labs").action(list);
  lab
    .command("start")
    .description("write a lab's handout and starter files, and overwrite nothing")
    .argument("<NAME>", "a lab's name or number, or the folder of a lab of your own")
    .argument("<DIR>", "the folder to work in")
    .action(start);
  const grading = lab.command("grade").description("grade one folder").argument("[DIR]", "the folder", ".");
  addGradingOptions(grading).action(gradeFolder);
}

export function addGradingOptions(command: Command): Command {
  return command
    .option("--lab <NAME>", "the lab, if not the one that the folder was started for")
    .option("--seed <N>", "what the checks' inputs are made from", wholeNumber(0, 2 ** 32 - 1), USUAL_SETTINGS.seed)
    .option("--seconds <N>", "the time for one submission", wholeNumber(1, 3600), USUAL_SETTINGS.seconds);
}

function list(): Promise<void> {
  return print(
    shippedLabs()
      .map(({ name, title }) => `${name.padEnd(14)}${title}\n`)
      .join(""),
  );
}

function start(name: string, folder: string): Promise<void> {
  const lab = findLab(name);
  const { written, kept } = startLab(lab, folder);
  const lines = [
    lab.title,
    ...(written.length > 0 ? [`Wrote in ${folder}: ${written.join(", ")}`] : []),
    ...(kept.length > 0 ? [`Already there, and left alone: ${kept.join(", ")}`] : []),
    `Read README.md there, and see how you are doing with: timps lab grade ${folder}`,
  ];
  return print(`${lines.join("\n")}\n`);
}

async function gradeFolder(folder: string, options: GradeOptions): Promise<void> {
  const result = await grade(options.lab === undefined ? labOf(folder) : findLab(options.lab), folder, options);
  await print(formatGrade(result));
  process.exitCode = result.score === result.outOf ? ExitStatus.success : ExitStatus.failure;
}
