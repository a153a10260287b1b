// Generates policy files of any size.

/** Every subject has a grant on every object. They are named s0, s1, ... and /data/0, /data/1, ... */
export interface Shape {
  readonly subjects: number;
  readonly objects: number;
}

export function policyOf({ subjects, objects }: Shape): string {
  const tables = ["[clock]\nepoch = 2030-06-01T09:00:00Z"];
  for (let object = 0; object < objects; object++) {
    tables.push(`[objects."/data/${object}"]\ninterval = [0, "+${90 + object}m"]\ntext = "file ${object}"`);
  }
  for (let subject = 0; subject < subjects; subject++) {
    tables.push(`[subjects.s${subject}]\ninterval = [2030-06-01T09:00:00Z, 2031-06-01T09:00:00Z]`);
    for (let object = 0; object < objects; object++) {
      const phi = 'to = "within"\nts = ["starts", "during"]\nso = "any"';
      tables.push(`[[grants]]\nsubject = "s${subject}"\nobject = "/data/${object}"\nmodes = "r"\n${phi}`);
    }
  }
  return tables.join("\n");
}
