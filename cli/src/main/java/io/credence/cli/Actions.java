package io.credence.cli;

import io.credence.aproblog.Program;
import io.credence.cli.session.RuleRun;
import io.credence.drools.WhatIf;
import io.credence.drools.spi.session.SessionAtoms;
import io.credence.drools.spi.session.SessionProgram;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Option;

/** The option that cuts facts from their causes and fixes them. */
final class Actions {
  @Option(
      names = "--set",
      paramLabel = "FACT",
      description = "An action: make a conclusion true, or after 'not' false, whatever its causes.")
  List<String> facts = new ArrayList<>();

  WhatIf on(WhatIf asked, RuleRun run) {
    if (facts.isEmpty()) {
      return asked;
    }
    SessionAtoms atoms = new SessionAtoms(SessionProgram.of(run.session()));
    return Suppositions.each(
        "--set", facts, asked, (soFar, fact, value) -> soFar.set(atoms.fact(fact), value));
  }

  Program on(Program program) {
    return Suppositions.each("--set", facts, program, Program::set);
  }
}
