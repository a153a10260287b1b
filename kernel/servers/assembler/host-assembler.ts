// The boundary between the assembler service and the host that does its translation. Only plain data crosses it.

export interface NamedBytes {
  readonly name: string;
  readonly bytes: Uint8Array;
}

export interface Build {
  /** Missing if it failed. */
  readonly elf?: Uint8Array;
  readonly diagnostics: string;
}

/** The translation behind `as`, which the kernel may not import. */
export interface HostAssembler {
  /** If there is one, the host awaits `System.prepare` before each `run`. */
  load?(): Promise<void>;
  /** `findInclude` gives nothing for a missing file, and throws an `Error` for a refused one. */
  assemble(sources: readonly NamedBytes[], findInclude: (name: string, from: string) => NamedBytes | undefined): Build;
}
