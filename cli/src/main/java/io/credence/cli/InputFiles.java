package io.credence.cli;

import java.nio.file.Path;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/** The files on a command line, told apart by the ends of their names. */
record InputFiles(List<Path> rules, List<Path> facts) {

  /** Sorts rule files from fact files. At least one must be a rule file. */
  static InputFiles of(List<Path> files) {
    Set<Path> seen = new HashSet<>();
    for (Path file : files) {
      if (isProgram(file)) {
        throw new Misuse(file + " is an aProbLog program. Use 'credence infer' for it.");
      } else if (!seen.add(file.toAbsolutePath().normalize())) {
        throw new Misuse(file + " is named twice, and would count twice. Name it once.");
      }
    }
    List<Path> rules = files.stream().filter(InputFiles::isRules).toList();
    if (rules.isEmpty()) {
      throw new Misuse("no rule file is named. Give at least one that ends in .udrl or .drl.");
    }
    return new InputFiles(rules, files.stream().filter(file -> !isRules(file)).toList());
  }

  static boolean isRules(Path file) {
    return endsIn(file, "u?drl|u?dslr?|drl\\.(csv|xlsx?)");
  }

  /** The aProbLog program among the files, if there is one. It must be the only file. */
  static Optional<Path> program(List<Path> files) {
    Optional<Path> program = files.stream().filter(InputFiles::isProgram).findFirst();
    if (program.isPresent() && files.size() > 1) {
      throw new Misuse("an aProbLog program stands alone. Name it and no other file.");
    }
    return program;
  }

  static boolean isProgram(Path file) {
    return endsIn(file, "pl");
  }

  static boolean isFacts(Path file) {
    return endsIn(file, "jsonl?|ndjson|csv|tsv");
  }

  private static boolean endsIn(Path file, String extensions) {
    return file.toString().matches("(?is).*\\.(" + extensions + ")");
  }
}
