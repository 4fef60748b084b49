package io.credence.cli;

import io.credence.aproblog.InputException;
import io.credence.aproblog.Place;
import io.credence.aproblog.Program;
import io.credence.beta.Label;
import io.credence.beta.Opinion;
import io.credence.cli.session.RuleRun;
import io.credence.drools.Evidence;
import io.credence.drools.LabelValue;
import io.credence.drools.WhatIf;
import io.credence.drools.spi.fact.LabelLiteral;
import io.credence.drools.spi.session.SessionAtoms;
import io.credence.drools.spi.session.SessionProgram;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.Option;

/** The options that add evidence and change labels after the rules have fired. */
final class Suppositions {
  private static final Pattern DENIAL = Pattern.compile("not\\s+(.*)", Pattern.DOTALL);

  @Option(
      names = "--given",
      paramLabel = "FACT",
      description = "Further evidence: a conclusion as 'run' prints it, or 'not' and one.")
  List<String> evidence = new ArrayList<>();

  @Option(
      names = "--label",
      paramLabel = "NAME=VALUE",
      description = "Another value for a named label or a rule, as in 'Fails=observed 8 of 10'.")
  List<String> labels = new ArrayList<>();

  /** The questions to put to a session that has fired. */
  WhatIf on(RuleRun run) {
    WhatIf asked = run.whatIf();
    SessionAtoms atoms = new SessionAtoms(SessionProgram.of(run.session()));
    return changed(
        asked,
        (soFar, fact, value) -> soFar.given(Evidence.of(atoms.fact(fact), value)),
        (soFar, name, text) -> soFar.given(LabelValue.of(name, text)));
  }

  /** Puts a question to a program, with what is supposed. */
  <T> T ask(Program program, Function<Program, T> question) {
    Program changed =
        changed(
            program,
            Program::given,
            (soFar, name, text) -> soFar.withLabel(name.strip(), labelOf(text)));
    try {
      return question.apply(changed);
    } catch (IllegalArgumentException unknown) {
      throw new InputException(Place.of("what-if"), String.valueOf(unknown.getMessage()));
    }
  }

  private static Label labelOf(String text) {
    return LabelLiteral.parse(text)
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    text + " is not a label. Write one such as 0.2, beta(3,9) or 8 of 10."))
        .label(Opinion.DEFAULT_BASE_RATE);
  }

  /** One option's change to a session's questions or to a program. */
  interface Change<T, V> {
    T apply(T soFar, String name, V value);
  }

  /** Makes the change for each fact of an option, which is false after {@code not}. */
  static <T> T each(String option, List<String> facts, T start, Change<T, Boolean> change) {
    T changed = start;
    try {
      for (String text : facts) {
        Matcher denial = DENIAL.matcher(text.strip());
        changed =
            change.apply(
                changed, denial.matches() ? denial.group(1) : text.strip(), !denial.matches());
      }
    } catch (IllegalArgumentException unknown) {
      throw new InputException(Place.of(option), String.valueOf(unknown.getMessage()));
    }
    return changed;
  }

  private <T> T changed(T start, Change<T, Boolean> given, Change<T, String> labelled) {
    T asked = each("--given", evidence, start, given);
    Set<String> named = new HashSet<>();
    try {
      for (String text : labels) {
        int sign = text.lastIndexOf('=');
        if (sign < 0 || !named.add(text.substring(0, sign).strip())) {
          throw new Misuse(
              "--label takes NAME=VALUE, once for each name, but was given " + text + ".");
        }
        asked = labelled.apply(asked, text.substring(0, sign), text.substring(sign + 1));
      }
    } catch (IllegalArgumentException unknown) {
      throw new InputException(Place.of("--label"), String.valueOf(unknown.getMessage()));
    }
    return asked;
  }
}
